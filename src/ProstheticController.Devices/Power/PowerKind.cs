using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Power;

internal sealed class PowerKind : IConfigurableKind
{
    public const string UnderVoltage =
        "the controller's supply has dipped too low; charge its battery, or check its cable";

    public string Name => PowerWiring.Section;

    public void Check(Settings settings) => PowerWiring.Read(settings);

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        using var gauge = new PowerGauge(PowerWiring.Read(settings));
        PowerReading reading = gauge.Read();
        if (reading.Percent is { } percent)
        {
            yield return new(Name, $"the board's battery is at {percent} %");
        }
        else if (settings is not null)
        {
            yield return new(
                Name,
                reading.Problem ?? "Linux knows of no battery; if a MAX17040 is wired, add \"max17040\": {}",
                IsProblem: true
            );
        }

        if (reading.IsUnderVoltage)
        {
            yield return new(Name, UnderVoltage, IsProblem: true);
        }
    }
}
