using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class RunVerb
{
    public static Command Create()
    {
        var limb = new LimbOptions();
        var port = new PortOptions();
        Option<string> serial = Usage.Text("--serial", "PORT", "Also take text commands on this serial port.");
        Option<string> record = Usage.Text(
            "--record",
            "FILE.bdf",
            "Also record the signal, cues and events, in a new file."
        );
        Option<double?> seconds = Usage.Seconds(
            "Stop after this long. Default: at Ctrl-C, or at the end of a recording."
        );

        Command verb = new(
            "run",
            "Control a limb. With no options, a simulated wearer grasps a ball with a virtual hand."
        )
        {
            limb.File,
            limb.Profile,
            limb.Source,
            limb.Output,
            limb.Layout,
            port.Listen,
            port.State,
            serial,
            record,
            seconds,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                Config config = port.Overrule(limb.Read(parsed), parsed);
                config = config with
                {
                    Output =
                        config.IsDemonstration && parsed.GetValue(limb.Output) is null
                            ? "virtual?object=ball"
                            : config.Output,
                    SerialPort = parsed.GetValue(serial) ?? config.SerialPort,
                    RecordingPath = parsed.GetValue(record),
                };
                TimeSpan? duration = parsed.GetValue(seconds) is { } limit ? TimeSpan.FromSeconds(limit) : null;
                return ControllerService.RunAsync(config, duration, Show, cancel);
            }
        );
        return verb;
    }

    private static Task Show(RunningService service)
    {
        var status = new RunStatus(service.Loop, service.UsesDemoProfile, service.RecordingProblem)
        {
            Wearer = service.Setup,
        };
        return Task.Run(() =>
        {
            // Others can read systemd's journal, so the token stays out of it.
            bool isJournal =
                Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null
                && Environment.GetEnvironmentVariable("SYSTEMD_EXEC_PID") == $"{Environment.ProcessId}";
            Console.WriteLine(
                isJournal ? $"The page is at {service.Page}; 'prosthetic pair' logs you in." : $"Open {service.Link}"
            );
            foreach (string note in service.Notes)
            {
                Console.WriteLine($"Note: {InputException.Printable(note)}");
            }

            return LiveView.IsPossible ? LiveView.ShowAsync(status) : LogLines.WriteAsync(status, Console.Out);
        });
    }
}
