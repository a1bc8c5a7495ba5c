using ProstheticController.Control.Adapting;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Control.Records;

/// <summary>Takes a recording in which the wearer asked for nothing as one trial of <c>idle</c>.</summary>
internal static class UnmeantActivity
{
    /// <summary>A black box is saved soon after what went wrong, and its start holds motions that were meant.</summary>
    private const double BlackBoxMs = 10_000;

    /// <summary>The most of the unmeant movement that may be left.</summary>
    private const double StillShare = 1.0 / 3;

    /// <summary>A profile keeps activity as its own electrodes would see it, so with a moved band it would learn another.</summary>
    public const string BandHasMoved = $"{MovedBandCause}; {MovedBandRemedy}";

    private const string MovedBandCause =
        "the band does not sit as it did for the calibration, so the limb would learn to keep still for the wrong thing";
    private const string MovedBandRemedy = "check in first";

    /// <exception cref="InputException">It cannot be read, the band had moved, or the profile has no decoder that could learn from it.</exception>
    public static TrialList Read(string path, ReadOptions options, Profile profile)
    {
        if (SchemeModel.Having(profile.Decoder) is not WindowSchemeModel)
        {
            throw new InputException(
                "ordinary activity can be added only to a profile that follows the muscles as they go",
                "calibrate one first"
            );
        }

        using var recording = RecordingReader.OpenFor(profile.Layout, profile.Unit, path, options);
        if (LessonNotes.Read(recording, profile) is [.., var last] && Learning.For(profile) is { } learning)
        {
            learning.Resume(last.WearMemory);
            if (learning.Shown.HasMoved)
            {
                throw new InputException($"in that black box {MovedBandCause}", MovedBandRemedy);
            }
        }

        float[] frames = recording.ReadToEnd();
        int kept = RecordedCourse.IsIn(recording.Info)
            ? profile.Layout.FramesIn(BlackBoxMs) * recording.Channels
            : frames.Length;
        return new(path, profile.Layout, [new Trial(Motions.Idle, frames[Math.Max(0, frames.Length - kept)..])])
        {
            Unit = profile.Unit,
        };
    }

    /// <summary>Tries a profile that has been taught the activity on it, since what is like a motion still moves the limb.</summary>
    public static bool KeepsStill(Profile taught, Profile before, Tuning tuning, TrialList activity)
    {
        int Movements(Profile profile)
        {
            using var replay = new Replay(profile, tuning) { Learns = false };
            return activity
                .Trials[0]
                .Frames.Chunk(profile.Layout.Channels)
                .Count(frame => replay.Push(frame) is { } decision && decision.LimbWanted != default);
        }

        return taught.Idle?.Except(before.Idle ?? []).Any() == true
            && Movements(taught) <= StillShare * Movements(before);
    }
}
