using ProstheticController.Devices;
using ProstheticController.Devices.Gpio;
using ProstheticController.Devices.Pwm;

namespace ProstheticController.Service;

/// <summary>Cuts the motors from outside the service, since PWM outlives a process that is killed.</summary>
public static class SafeOff
{
    private const string EnablePin = "enable pin";

    /// <summary>Cuts the enable pin, any PWM wiring and the chosen output, and then the LED, whatever fails on the way.</summary>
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

        // A Pi keeps it lit after a kill, which says that the limb is active. But it is no motor, and a running service has it.
        if (gpio is { LedPin: not null })
        {
            Finding led = Finding.Of("LED", gpio.Darken, "off");
            findings.Add(led.IsProblem ? new(led.Subject, $"left as it is: {led.Text}") : led);
        }

        return findings;
    }
}
