using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Control;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class ReplayVerb
{
    public static Command Create()
    {
        Argument<string> recording = new("RECORDING")
        {
            Description = "A CSV file: a row for each instant, a column for each channel.",
        };
        Option<string> profile = Usage.Text("--profile", "FILE", "The wearer's profile, made by fit.", required: true);
        Option<double?> rate = Usage.Number(
            "--rate",
            "HZ",
            1.0,
            1_000_000,
            "The recording's rate, to check against the profile's. Default: the profile's."
        );
        Option<string> config = Usage.Text("--config", "FILE", "A config file whose tuning is used.");

        Command verb = new("replay", "Run the live step over a recording, and print a CSV row for each decision.")
        {
            recording,
            profile,
            rate,
            config,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                Profile loaded = ProfileFile.Load(parsed.GetRequiredValue(profile));
                Config settings = parsed.GetValue(config) is { } path ? Config.Load(path) : new Config();
                using var replay = new Replay(loaded, settings.TuningFor(loaded));
                Play(parsed.GetRequiredValue(recording), parsed.GetValue(rate), replay, cancel);
                return Task.CompletedTask;
            }
        );
        return verb;
    }

    private static void Play(string path, double? rateHz, Replay replay, CancellationToken cancel)
    {
        Profile profile = replay.Step.Profile;
        using var recording = RecordingReader.OpenFor(profile.Layout, path, rateHz);
        using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        DecisionTable? table = null;
        Fallback announced = Fallback.None;

        if (!profile.IsContinuous && profile.NeedsAcceleration && recording.Width == recording.Channels)
        {
            throw new InputException(
                $"{path}: {profile.Decoder} needs acceleration; add the columns acc:x, acc:y and acc:z"
            );
        }

        float[] frame = new float[profile.NeedsAcceleration ? recording.Width : recording.Channels];
        while (recording.Read(frame))
        {
            if (replay.Push(frame) is not { } decision)
            {
                continue;
            }

            cancel.ThrowIfCancellationRequested();
            (table ??= new DecisionTable(output, profile)).Write(decision);
            if (decision.Fallback != announced && decision.Fallback != Fallback.None)
            {
                announced = decision.Fallback;
                Terminal.Say($"at {decision.TimeS:0.000} s {announced.Explain(replay.Step.DecoderFailure)}");
            }
        }

        if (replay.Finish() is { } last)
        {
            table?.Write(last);
        }

        if (table is null)
        {
            throw new InputException(
                $"{path}: is shorter than the profile's {profile.FrontEnd.WindowMs} ms window; give a longer recording"
            );
        }
    }
}
