using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Gpio;

namespace ProstheticController.Devices.Buzzers;

/// <summary>The config file's <c>buzzer</c> section, which works beside any sensor and output.</summary>
internal sealed class BuzzerKind : IConfigurableKind
{
    public const string Section = "buzzer";

    public string Name => Section;

    /// <summary>Touches no hardware.</summary>
    /// <exception cref="InputException">Anything in the section is wrong.</exception>
    public static BoardBuzzer Read(Settings section)
    {
        section.Allow("pin", "gpio_chip", "drv2605l", "near_electrodes");
        BoardBuzzer buzzer = (GpioPins.Pin(section, "pin"), section.Section("drv2605l")?.Allow("bus", "linear")) switch
        {
            (int pin, null) => new PinBuzzer(section.Whole("gpio_chip", 0, 255), pin),
            (null, { } chip) => new Drv2605(I2cChip.BusIn(chip), chip.Flag("linear") ?? false),
            (null, null) => throw section.Error("pin", "is missing", "give the motor's GPIO, or \"drv2605l\": {}"),
            _ => throw section.Error("pin", "is given beside drv2605l", "keep one"),
        };
        buzzer.ShakesElectrodes = section.Flag("near_electrodes") ?? true;
        return buzzer;
    }

    public void Check(Settings settings) => Read(settings).Dispose();

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        if (settings is null)
        {
            yield break;
        }

        using BoardBuzzer buzzer = Read(settings);
        yield return Finding.Of(Name, buzzer.Examine, $"the {buzzer.Description} is ready");
        if (buzzer is PinBuzzer && GpioPins.KeepsReleasedOutputs())
        {
            yield return new(
                Name,
                $"this kernel leaves the motor running if the controller is killed in a buzz; {GpioPins.StrictRemedy}",
                IsProblem: true
            );
        }
    }
}
