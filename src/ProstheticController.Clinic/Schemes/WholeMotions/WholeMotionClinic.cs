using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>Whole motions are judged once for each trial, by the longest that was found in it.</summary>
internal sealed class WholeMotionClinic(Profile profile) : SchemeClinic(profile)
{
    public override CalibrationRoutine Routine => new WholeMotionRoutine();

    public override string? HeldOutShortfall => Floor.ShortfallOfScore(Profile.Composite!.Calibration.HeldOutAccuracy);

    private string[] Labels => Profile.Composite!.Labels;

    private IEnumerable<string> Known => [.. Labels, .. Routine.Always, Motions.Idle];

    /// <summary>The part of a profile that the trials are meant for: its whole motions, if those suit more of them.</summary>
    public static Profile PartFor(TrialList list, Profile profile)
    {
        if (profile.Composite is not { } model)
        {
            return profile;
        }

        (Profile continuous, Profile whole) = (Without(profile), profile.WithOnly(model));
        return profile.IsContinuous && Of(continuous).CountSuitable(list) >= Of(whole).CountSuitable(list)
            ? continuous
            : whole;
    }

    public static Profile Without(Profile profile) => profile with { Composite = null };

    public override int CountSuitable(TrialList list) => list.Trials.Count(trial => Known.Contains(trial.Label));

    public override void Require(TrialList list)
    {
        base.Require(list);
        if (Profile.NeedsAcceleration && list.Trials.Any(trial => trial.Acceleration.Length == 0))
        {
            throw new InputException(
                $"{list.Source}: {Profile.Decoder} needs acceleration",
                "add the columns acc:x, acc:y and acc:z to each recording"
            );
        }

        RequireKnown(list, Known);
    }

    public override IEnumerable<Trial> Counted(TrialList list) =>
        list.Trials.Where(trial => trial.Label != Motions.MaximalEffort);

    /// <summary>Ordinary activity has a truth here: no event may be let through.</summary>
    public override bool CanScore(Trial trial, TrialList list) => true;

    public override Evaluation Measure(Evaluation blank, IReadOnlyList<ReplayedTrial> trials, TrialList list) =>
        blank with
        {
            Classes = ClassMetrics.OfWholeMotions([.. trials.Select(IdleAsRest)], Labels),
        };

    public override IEnumerable<(string Made, string Decided)> Review(Trial trial, TrialList list, Replay replay)
    {
        Decision?[] decisions = [.. list.FramesOf(trial).Select(frame => replay.Push(frame)), replay.Finish()];
        bool isIdle = trial.Label == Motions.Idle;
        int? longest = decisions
            .Where(each => !isIdle || each?.EventAccepted == true)
            .MaxBy(each => each?.Event?.Duration)
            ?.Event?.Verdict.Label;
        return [(isIdle ? Motions.Rest : trial.Label, longest is { } label ? Labels[label] : Motions.Rest)];
    }

    /// <summary>An idle arm is expected to contract, so only the events that were let through count against it.</summary>
    private static ReplayedTrial IdleAsRest(ReplayedTrial replayed) =>
        replayed.Trial.Label != Motions.Idle
            ? replayed
            : replayed with
            {
                Trial = replayed.Trial with { Label = Motions.Rest },
                Decisions = [.. replayed.Decisions.Where(each => each.Event is null || each.EventAccepted)],
            };
}
