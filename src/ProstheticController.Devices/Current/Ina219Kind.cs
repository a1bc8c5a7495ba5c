using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Current;

/// <summary>The config file's <c>ina219</c> section, which works beside any output.</summary>
internal sealed class Ina219Kind : IConfigurableKind
{
    public string Name => Ina219.Section;

    public void Check(Settings settings) => Ina219.AllIn(settings);

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        foreach (Ina219 sensor in settings is null ? [] : Ina219.AllIn(settings))
        {
            using (sensor)
            {
                yield return new(Name, $"the {Limb.Spoken(sensor.Joint)} draws {sensor.ReadAmps():0.00} A");
            }
        }
    }
}
