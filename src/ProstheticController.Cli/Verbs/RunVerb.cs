using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class RunVerb
{
    public static Command Create()
    {
        Option<string> configFile = Usage.Text(
            "--config",
            "FILE",
            "Settings, tuning and wiring. The options below overrule it."
        );
        Option<string> profile = Usage.Text(
            "--profile",
            "FILE",
            "The wearer's profile, made by fit. Default: the demo, for the simulated wearer."
        );
        Option<string> source = Usage.Text("--source", "SOURCE", "sim (the default) or file:PATH.");
        Option<string> output = Usage.Text("--output", "OUTPUT", "virtual (the default) or pwm.");
        Option<double?> seconds = Usage.Number(
            "--seconds",
            "N",
            0.0,
            2_000_000,
            "Stop after this long. Default: at Ctrl-C, or at the end of a recording."
        );

        Command verb = new("run", "Control a limb. With no options, a simulated wearer drives a virtual hand.")
        {
            configFile,
            profile,
            source,
            output,
            seconds,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                Config config = parsed.GetValue(configFile) is { } path ? Config.Load(path) : new Config();
                config = config with
                {
                    ProfilePath = parsed.GetValue(profile) ?? config.ProfilePath,
                    Source = parsed.GetValue(source) ?? config.Source,
                    Output = parsed.GetValue(output) ?? config.Output,
                };

                TimeSpan? duration = parsed.GetValue(seconds) is { } limit ? TimeSpan.FromSeconds(limit) : null;
                return ControllerService.RunAsync(
                    config,
                    duration,
                    loop =>
                    {
                        var status = new RunStatus(loop, isDemo: config.ProfilePath is null);
                        return Task.Run(
                            () =>
                                LiveView.IsPossible
                                    ? LiveView.ShowAsync(status)
                                    : LogLines.WriteAsync(status, Console.Out),
                            CancellationToken.None
                        );
                    },
                    cancel
                );
            }
        );
        return verb;
    }
}
