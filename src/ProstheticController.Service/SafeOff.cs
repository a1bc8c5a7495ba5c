using ProstheticController.Devices;
using ProstheticController.Devices.Pwm;

namespace ProstheticController.Service;

/// <summary>Cuts the motors from outside the service, since PWM outlives a process that is killed.</summary>
public static class SafeOff
{
    private const string EnablePin = "enable pin";

    /// <summary>Cuts the enable pin, any PWM wiring and the chosen output, whatever fails on the way.</summary>
    public static IReadOnlyList<Finding> Cut(Config config)
    {
        List<Finding> findings = [];
        try
        {
            if (config.Gpio is { EnablePin: not null } gpio)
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

        return findings;
    }
}
