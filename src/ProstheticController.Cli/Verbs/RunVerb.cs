using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Control.Loop;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class RunVerb
{
    public static Command Create()
    {
        var limb = new LimbOptions();
        Option<double?> seconds = Usage.Seconds(
            "Stop after this long. Default: at Ctrl-C, or at the end of a recording."
        );

        Command verb = new("run", "Control a limb. With no options, a simulated wearer drives a virtual hand.")
        {
            limb.File,
            limb.Profile,
            limb.Source,
            limb.Output,
            seconds,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                Config config = limb.Read(parsed);
                TimeSpan? duration = parsed.GetValue(seconds) is { } limit ? TimeSpan.FromSeconds(limit) : null;
                return ControllerService.RunAsync(config, duration, loop => Show(loop, config), cancel);
            }
        );
        return verb;
    }

    private static Task Show(ControlLoop loop, Config config)
    {
        var status = new RunStatus(loop, isDemo: config.ProfilePath is null);
        return Task.Run(() =>
            LiveView.IsPossible ? LiveView.ShowAsync(status) : LogLines.WriteAsync(status, Console.Out)
        );
    }
}
