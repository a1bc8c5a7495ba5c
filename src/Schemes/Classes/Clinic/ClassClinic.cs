using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>A classifier is judged by the label that it gives each window, before rejection.</summary>
internal sealed class ClassClinic(Profile profile) : SchemeClinic(profile)
{
    public override CalibrationRoutine Routine => new HeldRoutine();

    public override IEnumerable<string> CalibratedMotions => Profile.Labels.Except([Motions.Rest]);

    public override int CountSuitable(TrialList list) =>
        list.Trials.Count(trial => Profile.Labels.Contains(trial.Label));

    public override void Require(TrialList list)
    {
        base.Require(list);
        RequireKnown(list, Profile.Labels);
    }

    public override Evaluation Measure(Evaluation blank, IReadOnlyList<ReplayedTrial> trials, TrialList list) =>
        blank with
        {
            Classes = ClassMetrics.Of(trials, Profile.Labels),
        };

    public override IEnumerable<(string Made, string Decided)> Review(Trial trial, TrialList list, Replay replay) =>
        from step in Judged(trial, list, replay)
        select (step.Made, step.Decision.Verdict is { } best ? Profile.Labels[best.Label] : Motions.Rest);

    public override bool CanCombine(string label) => Profile.Labels.Contains(label);
}
