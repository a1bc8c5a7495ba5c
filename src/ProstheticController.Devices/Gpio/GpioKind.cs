using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Gpio;

public sealed class GpioKind : IConfigurableKind
{
    public string Name => GpioWiring.Section;

    public void Check(Settings settings) => GpioWiring.Read(settings);

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile) =>
        settings is not null && GpioWiring.Read(settings) is { Pins: [_, ..] pins } wiring
            ?
            [
                Finding.Of(
                    Name,
                    () => GpioPins.Examine(wiring.Chip, pins),
                    $"the chip has GPIO {string.Join(", ", pins)}"
                ),
            ]
            : [];
}
