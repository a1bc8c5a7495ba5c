using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>A classifier is judged by the label that it gives each window, before rejection.</summary>
internal sealed class ClassClinic(Profile profile) : SchemeClinic(profile)
{
    public override CalibrationRoutine Routine => new HeldRoutine();

    public override IEnumerable<string> CalibratedMotions => Profile.Labels.Except([Motions.Rest]);

    public override bool CanBeBuiltOn =>
        Profile.Labels.Contains(Motions.Rest) && DecoderKind.Named(Profile.Decoder).CanContinue;

    public override int CountSuitable(TrialList list) =>
        list.Trials.Count(trial => Profile.Labels.Contains(trial.Label));

    public override void Require(TrialList list)
    {
        base.Require(list);

        // An unbroken recording has its rests, even if the profile was taught none.
        RequireKnown(list, list.Timeline is null ? Profile.Labels : [.. Profile.Labels, Motions.Rest]);
    }

    public override bool CanScore(Trial trial, TrialList list) => Profile.Labels.Contains(trial.Label);

    public override Evaluation Measure(Evaluation blank, IReadOnlyList<ReplayedTrial> trials, TrialList list) =>
        blank with
        {
            Classes = ClassMetrics.Of(trials, Profile.Labels),
        };

    /// <summary>
    /// A label that is bound to nothing would move nothing, and so could never be wrong. Each borrows a motion instead,
    /// a spare one while there are any, so that it meets the thresholds and the ramp as it would once bound.
    /// </summary>
    public override Tuning WithStandIns(Tuning tuning)
    {
        LimbValues[] taken = [.. Profile.Labels.Select(label => Limb.EffectOf(tuning.MotionOf(label)).LimbDirections)];
        string[] standIns =
        [
            .. from joint in Enumerable.Range(0, Limb.Names.Length)
            from way in (int[])[1, -1]
            orderby taken.Any(directions => way * directions[joint] > 0)
            select Limb.MotionOf(joint, way),
        ];
        var binding = new MotionBinding(Profile.Labels);
        return tuning with
        {
            Assignments = tuning.Assignments.SetItems(
                Profile
                    .Labels.Where(label => !Motions.IsStill(label) && binding.MeaningOf(label, tuning) is null)
                    .Select((label, at) => KeyValuePair.Create(label, standIns[at % standIns.Length]))
            ),
        };
    }

    public override LimbValues? DirectionsOf(string label, Tuning tuning) =>
        Profile.Labels.Contains(label) ? TunedDirections(tuning.MotionOf(label), tuning) : null;

    public override IEnumerable<(string Made, string Decided)> Review(Trial trial, TrialList list, Replay replay) =>
        from step in Judged(trial, list, replay)
        select (step.Made, step.Decision.Verdict is { } best ? Profile.Labels[best.Label] : Motions.Rest);

    public override bool CanCombine(string label) => Profile.Labels.Contains(label);
}
