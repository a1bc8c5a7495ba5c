using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Records;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Recordings.Csv;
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
        Option<string> config = Usage.Text(
            "--config",
            "FILE",
            "A config file whose tuning is used, and its profile unless another is named."
        );
        Option<bool> lockstep = new("--lockstep")
        {
            Description =
                "With - as the recording: read CSV from standard input, and answer each empty line with the rows so far and an empty line.",
        };
        Option<string> evidence = new("--evidence") { Hidden = true };
        var settings = new SettingOption();
        var learnt = new LearntOptions();
        var reading = new RecordingOptions();

        Command verb = new("replay", "Run the live step over a recording, and print a CSV row for each decision.")
        {
            recording,
            profile,
            config,
            settings.Option,
            learnt.From,
            learnt.To,
            lockstep,
            evidence,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                string path = parsed.GetRequiredValue(recording);
                Config file = parsed.GetValue(config) is { } name ? Config.Load(name) : new Config();
                if (
                    parsed.GetValue(lockstep) && (path != "-" || (parsed.GetValue(profile) ?? file.ProfilePath) is null)
                )
                {
                    throw new InputException(
                        "--lockstep reads standard input",
                        "give - as the recording, and --profile FILE"
                    );
                }

                List<string> notes = [.. new[] { IntentNetwork.Warning }.OfType<string>()];
                Profile loaded = ProfileFile.Load(parsed.GetValue(profile) ?? ProfileFor(path, file));
                using var replay = new Replay(loaded, settings.Apply(parsed, file.TuningFor(loaded), loaded));
                learnt.Resume(parsed, replay);
                if (parsed.GetValue(lockstep))
                {
                    notes.ForEach(Terminal.Say);
                    ReadOptions options = reading.Read(parsed, Terminal.Say, cancel);

                    // On a thread of its own, since a signal does not end a wait for standard input.
                    Task.Run(() => PlayInLockstep(replay, options), cancel).WaitAsync(cancel).GetAwaiter().GetResult();
                    learnt.Save(parsed, replay);
                    return Task.CompletedTask;
                }

                using EvidenceFile? seen = parsed.GetValue(evidence) is { } kept ? new(kept) : null;
                using var reader = RecordingReader.OpenFor(
                    loaded.Layout,
                    loaded.Unit,
                    path,
                    reading.ReadFor(parsed, notes.Add, path, loaded, cancel)
                );

                if (RecordedCourse.IsIn(reader.Info) && learnt.AreIn(parsed))
                {
                    throw new InputException(
                        $"{path}: a black box brings what was learnt with it",
                        "convert it to CSV to learn from its samples anew"
                    );
                }

                string? otherId = ProfileIdIn(reader.Info) is { } id && id != ProfileFile.IdOf(loaded) ? id : null;
                using RecordedCourse? course = RecordedCourse.IsIn(reader.Info)
                    ? new(replay, reader, MergePatch.Apply(file.TuningSettings(), settings.Typed(parsed, loaded)))
                    {
                        HasOtherProfile = otherId is not null,
                    }
                    : null;
                Play(reader, replay, course, seen, cancel);
                learnt.Save(parsed, replay);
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

    /// <summary>A black box's own comes before the config's.</summary>
    private static string ProfileFor(string path, Config config) =>
        (
            config.ProfilePath is null || path.EndsWith(".bdf", StringComparison.OrdinalIgnoreCase)
                ? ProfileBeside(path)
                : null
        )
        ?? config.ProfilePath
        ?? throw new InputException($"{path}: no profile is named to replay it with", "add --profile FILE");

    private static string? ProfileBeside(string path)
    {
        using var recording = new RecordingReader(path);
        return
            ProfileIdIn(recording.Info) is { } id
            && id.All(char.IsAsciiHexDigit)
            && Path.Combine(Path.GetDirectoryName(path) ?? "", $"{id}.profile") is var kept
            && File.Exists(kept)
            ? kept
            : null;
    }

    private static void Play(
        RecordingReader recording,
        Replay replay,
        RecordedCourse? course,
        EvidenceFile? seen,
        CancellationToken cancel
    )
    {
        Profile profile = replay.Step.Profile;
        float[] frame = NewFrame(profile, recording.Info, recording.Path);
        using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        DecisionTable? table = null;
        Fallback announced = Fallback.None;
        while (recording.Read(frame))
        {
            if ((course is null ? replay.Push(frame) : course.Push(frame)) is { } decision)
            {
                cancel.ThrowIfCancellationRequested();
                (
                    table ??= new DecisionTable(
                        output,
                        profile,
                        replay.Step.Tuning.LimbJoints,
                        Grasp.CanFeel(decision.Felt)
                    )
                ).Write(decision);
                seen?.Write(replay.Step.Intent.Model.Evidence);
                Announce(decision, replay, ref announced);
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

    private static void PlayInLockstep(Replay replay, ReadOptions options)
    {
        Profile profile = replay.Step.Profile;
        using var input = new StreamReader(Console.OpenStandardInput());
        var reader = new LockstepReader(input, profile.Layout, profile.Unit, options);
        float[] frame = NewFrame(profile, reader.Info, LockstepReader.Name);
        using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        var table = new DecisionTable(output, profile, replay.Step.Tuning.LimbJoints);
        Fallback announced = Fallback.None;
        while (reader.Read(frame) is var line and not LockstepLine.End)
        {
            if (line == LockstepLine.Turn)
            {
                output.WriteLine();
                output.Flush();
            }
            else if (replay.Push(frame) is { } decision)
            {
                table.Write(decision);
                Announce(decision, replay, ref announced);
            }
        }

        if (replay.Finish() is { } last)
        {
            table.Write(last);
        }
    }

    private static float[] NewFrame(Profile profile, RecordingInfo recording, string path) =>
        Scheme.Of(profile).NeedsAcceleration && recording.AccelerationAxes == 0
            ? throw new InputException(
                $"{path}: {profile.Decoder} needs acceleration",
                "add the columns acc:x, acc:y and acc:z"
            )
            : new float[recording.Channels.Count + (profile.NeedsAcceleration ? recording.AccelerationAxes : 0)];

    private static void Announce(in Decision decision, Replay replay, ref Fallback announced)
    {
        if (decision.Fallback != announced && decision.Fallback != Fallback.None)
        {
            announced = decision.Fallback;
            Terminal.Say($"at {decision.TimeS:0.000} s {announced.Explain(replay.Step.DecoderFailure)}");
        }
    }
}
