using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>Fits a calibration in closed form, and judges the result on each repetition left out in turn.</summary>
internal static class ClosedFormDraft
{
    /// <inheritdoc cref="Draft.Fit"/>
    public static Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel
    )
    {
        FitOptions options = Inheritance.OptionsFor(plan, trials, current) with { Signal = plan.Signal };
        List<string> notes = [];
        Profile profile = Fitter.Fit(trials, options with { Note = notes.Add }, cancel);
        options = options with { Signal = profile.SignalKind };
        if (options.From is null && plan.Basis != CalibrationBasis.NewWearer)
        {
            profile = Fitter.CarryComposite(current, profile, notes.Add);
        }

        profile = Repertoire.Without(profile, [.. plan.Dropped.Intersect(profile.Labels)]);
        string[] kept = [.. options.From?.Labels.Intersect(profile.Labels).Except(plan.Labels) ?? []];
        if (kept.Length > 0)
        {
            notes.Add("the motions that are kept were not recorded, so they have no score here");
        }

        if (current.Idle is not null && profile.Idle is null && !plan.Labels.Contains(Motions.Idle))
        {
            notes.Add("the new profile does not know ordinary activity, as the one in use does");
        }

        if (current.Network is not null && profile.Network is null)
        {
            notes.Add("the new profile has no network, as the one in use has");
        }

        // The review is of the motions, before any rejection.
        TrialList motions = IdleFit.Without(trials);
        var review = CalibrationReview.HeldOut(plan, motions, options, current, cancel);
        if (options.From is not null && FindAlike(motions, current, options) is { } alike)
        {
            notes.Add($"{string.Join(" and ", alike)} looked far more alike than in the profile in use");
            review = review.Doubting(alike);
        }

        string[] Ways(IEnumerable<string> labels) =>
            [
                .. from label in labels
                from joint in Enumerable.Range(0, Limb.Names.Length)
                let way = (int)Limb.EffectOf(tuning.MotionOf(label)).LimbDirections[joint]
                where way != 0
                select Limb.MotionOf(joint, way),
            ];
        IEnumerable<string> shown = SchemeClinic
            .Of(current)
            .CalibratedMotions.Where(label => new GuidedRoutine().CanCue(label, tuning));
        string[] lost = [.. Ways(shown).Except(Ways([.. plan.Labels, .. kept]))];
        notes.AddRange(
            lost.Length > 0 ? [$"the new profile cannot make {string.Join(", ", lost)}, as the one in use can"] : []
        );
        return new(plan, trials, profile, review, notes) { LosesMotions = lost.Length > 0 };
    }

    /// <summary>With few repetitions, one motion that was made for two cues can score well by chance.</summary>
    private static string[]? FindAlike(TrialList trials, Profile current, FitOptions options)
    {
        IEnumerable<string> known = trials.Trials.Select(trial => trial.Label).Intersect(current.Labels);
        return MuscleLevels
            .Of(trials, current)
            .FindAlike([.. known.Except([Motions.Rest, .. options.Redone])], MuscleLevels.Of(current));
    }
}
