using System.CommandLine;
using ProstheticController.Clinic;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;

namespace ProstheticController.Cli.Verbs;

internal static class FaultsVerb
{
    public static Command Create()
    {
        Argument<string> trials = new("TRIALS")
        {
            Description = "A list of recordings on which the profile was not fitted.",
        };
        Option<string> profile = Usage.Text("--profile", "FILE", "The wearer's profile, made by fit.", required: true);
        Option<string> fault = Usage.Text(
            "--fault",
            "NAME",
            $"{string.Join(", ", ElectrodeFailure.Names.Keys)}. Default: saturation."
        );
        Option<string[]> channels = new("--channels")
        {
            HelpName = "LIST",
            Description =
                "Channels that fail together, such as 3,4; several lists give a row each. Default: each channel in turn.",
            AllowMultipleArgumentsPerToken = true,
        };

        Command verb = new(
            "faults",
            "Break each electrode in recordings, and print the accuracy with each way of substituting it."
        )
        {
            trials,
            profile,
            fault,
            channels,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                Profile loaded = ProfileFile.Load(parsed.GetRequiredValue(profile));
                int count = loaded.Layout.Channels;
                ChannelSet[] rows = parsed.GetValue(channels) is [_, ..] lists
                    ? [.. lists.Select(list => ChannelSet.Parse(list, count))]
                    :
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Except(loaded.UnusedChannels)
                            .Select(channel => ChannelSet.Of([channel])),
                    ];
                ElectrodeFault chosen = ElectrodeFailure.Named(parsed.GetValue(fault) ?? "saturation");
                Print(
                    new FaultStudy(
                        TrialList.Read(
                            parsed.GetRequiredValue(trials),
                            new ReadOptions { Note = Terminal.Say, Cancel = cancel }
                        ),
                        loaded
                    ),
                    chosen,
                    rows,
                    cancel
                );
                return Task.CompletedTask;
            }
        );
        return verb;
    }

    private static void Print(FaultStudy study, ElectrodeFault fault, ChannelSet[] rows, CancellationToken cancel)
    {
        Terminal.Say("accuracy in percent; the faults are simulated");
        Row("channels", "clean", "faulty", "zero", "virtual", "refit", "flagged", "after_ms", "false_alarms");
        FaultOutcome clean = study.Run(ElectrodeFault.None, default, cancel: cancel);
        foreach (ChannelSet broken in rows)
        {
            FaultOutcome[] ways =
            [
                .. Enum.GetValues<Substitution>().Select(way => study.Run(fault, broken, way, cancel)),
            ];
            Row([
                broken.ToString().Replace(' ', ','),
                .. ways.Prepend(clean).Select(outcome => $"{outcome.Accuracy:0.0}"),
                $"{ways[0].Flagged:0.0}",
                ways[0].FlaggedAfterMs is { } afterMs ? $"{afterMs:0}" : "never",
                $"{ways[0].FalseAlarms:0.0}",
            ]);
        }

        static void Row(params string[] cells) =>
            Console.WriteLine(string.Concat(cells.Select(cell => $"{cell, 8} ")).TrimEnd());
    }
}
