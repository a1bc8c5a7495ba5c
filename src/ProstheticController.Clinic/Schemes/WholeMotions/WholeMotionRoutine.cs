using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;

namespace ProstheticController.Schemes;

/// <summary>Rest, maximal effort, and then each whole motion.</summary>
internal sealed class WholeMotionRoutine : CalibrationRoutine
{
    private const string NeedsNetwork =
        "new whole motions need a network: download the recordings, have them fitted on a computer, and upload the profile; 'prosthetic fit --decoder composite --beside' fits them";

    public override CalibrationKind Kind => CalibrationKind.Whole;

    public override bool EndsWithIdle => false;

    public override bool MakesProfile => false;

    public override IReadOnlyList<string> Always => [Motions.Rest, Motions.MaximalEffort];

    public override IEnumerable<string> UsualMotions(Profile profile, Tuning tuning) =>
        profile.Composite?.Labels ?? Routine.WholeLabels;

    public override bool IsMadeOnce(string label) => MotionSet.IsMotion(label);

    /// <summary>The board cannot train a network, but it can set where the motions of one begin and end.</summary>
    public override Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel
    )
    {
        if (current.Composite is not { } model || plan.Labels.Where(MotionSet.IsMotion).Except(model.Labels).Any())
        {
            return new(plan, trials, null, null, [NeedsNetwork]);
        }

        List<string> notes = [];
        Profile profile = Fitter.RenewEffortLevels(current, trials, notes.Add);
        List<(string, string)> Judge(CompositeModel judged) =>
            CalibrationReview.Judge(current.WithOnly(judged), trials, cancel);
        return new(plan, trials, profile, CalibrationReview.Of(Judge(profile.Composite!), Judge(model)), notes);
    }
}
