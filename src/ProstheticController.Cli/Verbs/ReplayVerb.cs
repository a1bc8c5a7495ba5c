using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Records;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class ReplayVerb
{
    public static Command Create()
    {
        Argument<string> recording = new("RECORDING") { Description = RecordingOptions.Formats };
        Option<string> profile = Usage.Text(
            "--profile",
            "FILE",
            "The wearer's profile, made by fit. A black box in its state folder finds its own."
        );
        Option<string> config = Usage.Text("--config", "FILE", "A config file whose tuning is used.");
        var settings = new SettingOption();
        var reading = new RecordingOptions();

        Command verb = new("replay", "Run the live step over a recording, and print a CSV row for each decision.")
        {
            recording,
            profile,
            config,
            settings.Option,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                string path = parsed.GetRequiredValue(recording);
                List<string> notes = [];
                Profile loaded = ProfileFile.Load(parsed.GetValue(profile) ?? ProfileBeside(path));
                Config file = parsed.GetValue(config) is { } name ? Config.Load(name) : new Config();
                using var replay = new Replay(loaded, settings.Apply(parsed, file.TuningFor(loaded), loaded));
                using var reader = RecordingReader.OpenFor(
                    loaded.Layout,
                    loaded.Unit,
                    path,
                    reading.ReadFor(parsed, notes.Add, path, loaded, cancel)
                );

                string? otherId = ProfileIdIn(reader.Info) is { } id && id != ProfileFile.IdOf(loaded) ? id : null;
                using RecordedCourse? course = RecordedCourse.IsIn(reader.Info)
                    ? new(replay, reader, MergePatch.Apply(file.TuningSettings(), settings.Typed(parsed, loaded)))
                    {
                        HasOtherProfile = otherId is not null,
                    }
                    : null;
                Play(reader, replay, course, cancel);
                if (course is not null)
                {
                    notes.AddRange(otherId is null ? [] : [$"the black box was made with another profile, {otherId}"]);
                    notes.Add(
                        $"after the first {RecordedCourse.SettleS} s, {course.Tally.Same} of {course.Tally.Settled} decisions have the recorded state, motion and velocities"
                    );
                }

                notes.ForEach(Terminal.Say);
                return Task.CompletedTask;
            }
        );
        return reading.AddTo(verb);
    }

    private static string? ProfileIdIn(RecordingInfo recording) =>
        recording.Events.Select(each => each.About(Chronicle.ProfileTopic)).FirstOrDefault(id => id is not null);

    private static string ProfileBeside(string path)
    {
        using var recording = new RecordingReader(path);
        return
            ProfileIdIn(recording.Info) is { } id
            && id.All(char.IsAsciiHexDigit)
            && Path.Combine(Path.GetDirectoryName(path) ?? "", $"{id}.profile") is var kept
            && File.Exists(kept)
            ? kept
            : throw new InputException($"{path}: no profile is named to replay it with", "add --profile FILE");
    }

    private static void Play(RecordingReader recording, Replay replay, RecordedCourse? course, CancellationToken cancel)
    {
        Profile profile = replay.Step.Profile;
        if (Scheme.Of(profile).NeedsAcceleration && recording.Width == recording.Channels)
        {
            throw new InputException(
                $"{recording.Path}: {profile.Decoder} needs acceleration",
                "add the columns acc:x, acc:y and acc:z"
            );
        }

        using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        DecisionTable? table = null;
        Fallback announced = Fallback.None;
        for (
            float[] frame = new float[profile.NeedsAcceleration ? recording.Width : recording.Channels];
            recording.Read(frame);

        )
        {
            if ((course is null ? replay.Push(frame) : course.Push(frame)) is not { } decision)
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
                $"{recording.Path}: is shorter than the profile's {profile.FrontEnd.WindowMs} ms window",
                "give a longer recording"
            );
        }
    }
}
