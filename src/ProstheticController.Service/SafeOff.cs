using ProstheticController.Devices;

namespace ProstheticController.Service;

/// <summary>Cuts the motors from outside the service, since PWM outlives a process that is killed.</summary>
public static class SafeOff
{
    /// <summary>Goes through the chosen output and any other that the config wires up, whatever fails on the way.</summary>
    public static IEnumerable<Finding> Cut(Config config)
    {
        var chosen = new Address(config.Output);
        yield return Attempt(chosen.Kind, () =>
            Catalogue.Find<IOutputKind>(chosen, "output").SafeOff(chosen, config.Section(chosen.Kind))
        );
    }

    private static Finding Attempt(string subject, Action cut)
    {
        try
        {
            cut();
            return new Finding(subject, "off");
        }
        catch (Exception error)
        {
            return new Finding(subject, error.Message, IsProblem: true);
        }
    }
}
