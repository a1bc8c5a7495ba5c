using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>What to do with the live step before its first sample, and after its last.</summary>
internal sealed record ReplayHooks(Action<Replay> Before, Action<Replay> After);

/// <summary>Streams an unbroken recording through one live step, as if it were being worn.</summary>
internal static class WearReplay
{
    /// <param name="recording">At its start, with the profile's layout and unit.</param>
    /// <exception cref="InputException">The profile's network does not run.</exception>
    public static WearReport Measure(
        RecordingReader recording,
        IReadOnlyList<Stretch> timeline,
        Profile profile,
        Tuning tuning,
        ReplayHooks? hooks,
        CancellationToken cancel
    )
    {
        var clinic = SchemeClinic.Of(profile);
        Tuning worn = clinic.WithStandIns(tuning);
        using var replay = new Replay(profile, worn);

        // A label that the tuning binds to rest asks for stillness, whatever its name.
        Stretch[] cued =
        [
            .. timeline.Select(each =>
                tuning.MotionOf(each.Label) == Motions.Rest ? each with { Label = Motions.Rest } : each
            ),
        ];
        Dictionary<string, Aim?> aims = cued.Select(each => each.Label)
            .Distinct()
            .Where(label => !Motions.IsStill(label))
            .ToDictionary(
                label => label,
                label => clinic.DirectionsOf(label, worn) is { } ways ? new Aim(tuning.MotionOf(label), ways) : null
            );
        hooks?.Before(replay);
        List<LimbStep> steps = Play(recording, replay, tuning, cancel);
        hooks?.After(replay);
        return new(
            WearMetrics.Of(steps, replay.Step.Period.TotalSeconds, cued, label => aims[label]),
            HasWholeMotions: WholeMotionScheme.LabelsIn(profile).Length > 0,
            Unbound: [.. worn.Assignments.Keys.Except(tuning.Assignments.Keys).Order(StringComparer.Ordinal)],
            Unjudged: [.. aims.Where(each => each.Value is null).Select(each => each.Key)]
        );
    }

    /// <param name="naming">The user's own tuning, in which labels that share a stand-in still differ.</param>
    private static List<LimbStep> Play(
        RecordingReader recording,
        Replay replay,
        Tuning naming,
        CancellationToken cancel
    )
    {
        Profile profile = replay.Step.Profile;
        (var scheme, var travel) = (Scheme.Of(profile), new EndlessTravel(replay.Step));
        List<LimbStep> steps = [];
        void Keep(Decision? made)
        {
            if (made is not { } decision)
            {
                return;
            }

            cancel.ThrowIfCancellationRequested();
            Evaluation.RequireNetwork(decision);
            string motion = naming.MotionOf(scheme.Name(decision).Motion);
            steps.Add(
                new(decision.TimeS, Motions.IsStill(motion) ? null : motion, decision.Command.LimbVelocities)
                {
                    IsImpaired = decision.Command.State != ControlState.Active,
                    IsUnfamiliar = decision.Fit != ProfileFit.Familiar,
                    HasEvent = decision.EventAccepted,
                }
            );
            travel.MakeRoom();
        }

        float[] frame = new float[profile.NeedsAcceleration ? recording.Width : recording.Channels];
        while (recording.Read(frame))
        {
            Keep(replay.Push(frame));
        }

        Keep(replay.Finish());
        return steps.Count > 0
            ? steps
            : throw new InputException(
                $"{recording.Path}: is shorter than the profile's {profile.FrontEnd.WindowMs} ms window",
                "give a longer recording"
            );
    }
}
