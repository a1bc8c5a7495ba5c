using ProstheticController.Devices;
using ProstheticController.Devices.Buzzers;
using ProstheticController.Devices.GForce;
using ProstheticController.Devices.Gpio;
using ProstheticController.Devices.Pwm;

namespace ProstheticController.Service;

/// <summary>Cuts the motors from outside the service, since PWM outlives a process that is killed.</summary>
public static class SafeOff
{
    private const string EnablePin = "enable pin";

    /// <summary>Cuts the enable pin, any PWM wiring and the chosen output, and then any buzzer and the LED, whatever fails on the way.</summary>
    public static IReadOnlyList<Finding> Cut(Config config)
    {
        List<Finding> findings = [];
        GpioWiring? gpio = null;
        try
        {
            if ((gpio = config.Gpio) is { EnablePin: not null })
            {
                findings.Add(Finding.Of(EnablePin, gpio.Disable, "off"));
            }
        }
        catch (InputException error)
        {
            findings.Add(new Finding(EnablePin, error.Message, IsProblem: true));
        }

        // The service may have been given --output pwm, whatever output the file names.
        string pwm = new PwmKind().Name;
        string[] outputs = config.Section(pwm) is null ? [config.Output] : [pwm, config.Output];
        foreach (Address output in outputs.Distinct().Select(text => new Address(text)))
        {
            findings.Add(
                Finding.Of(
                    output.Kind,
                    () => Catalogue.Find<IOutputKind>(output, "output").SafeOff(output, config.Section(output.Kind)),
                    "off"
                )
            );
        }

        findings.AddRange(Silence(config));

        // A Pi keeps it lit after a kill, which says that the limb is active. But it is no motor, and a running service has it.
        if (gpio is { LedPin: not null })
        {
            Finding led = Finding.Of("LED", gpio.Darken, "off");
            findings.Add(led.IsProblem ? new(led.Subject, $"left as it is: {led.Text}") : led);
        }

        return findings;
    }

    /// <summary>A gForce's motor, and one on a pin, run until they are told to stop.</summary>
    private static IEnumerable<Finding> Silence(Config config)
    {
        var band = new GForceKind();
        bool CutBuzzer()
        {
            using BoardBuzzer? buzzer = config.Section(BuzzerKind.Section) is { } wired ? BuzzerKind.Read(wired) : null;
            buzzer?.Cut();
            return buzzer is not null;
        }

        bool CutArmband()
        {
            var source = new Address(config.NamedSource);
            bool buzzes = source.Kind == band.Name && source.Text("buzz") == "on";
            (buzzes ? band.StopMotorAsync(source) : Task.CompletedTask).GetAwaiter().GetResult();
            return buzzes;
        }

        foreach (
            (string subject, Func<bool> cut) in ((string, Func<bool>)[])
                [(BuzzerKind.Section, CutBuzzer), ("armband", CutArmband)]
        )
        {
            bool isThere = true;
            Finding finding = Finding.Of(subject, () => isThere = cut(), "off");
            if (isThere)
            {
                yield return finding;
            }
        }
    }
}
