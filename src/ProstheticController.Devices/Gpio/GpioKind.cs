using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Gpio;

public sealed class GpioKind : IConfigurableKind
{
    public string Name => GpioWiring.Section;

    public void Check(Settings settings) => GpioWiring.Read(settings);

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        if (settings is null || GpioWiring.Read(settings) is not { Pins: [_, ..] pins } wiring)
        {
            yield break;
        }

        yield return Finding.Of(
            Name,
            () => GpioPins.Examine(wiring.Chip, pins),
            $"the chip has GPIO {string.Join(", ", pins)}"
        );
        if (wiring.EnablePin is not null && GpioPins.KeepsReleasedOutputs())
        {
            yield return new(
                Name,
                "this kernel keeps the enable pin high after the controller is killed, whatever its pull-down; "
                    + GpioPins.StrictRemedy,
                IsProblem: true
            );
        }
    }
}
