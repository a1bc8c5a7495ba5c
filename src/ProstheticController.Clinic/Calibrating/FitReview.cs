using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>Holds a profile that was fitted from files against the <see cref="Floor"/>.</summary>
internal static class FitReview
{
    /// <summary>Goes by the figure of the fit itself, and then by a review, since that figure does not tell rest apart.</summary>
    /// <returns>Null if nothing was found to fall short.</returns>
    public static string? ShortfallOf(Profile profile, TrialList trials, FitOptions options, CancellationToken cancel)
    {
        if (options.ChosenDecoder.IsComposite)
        {
            return SchemeClinic.Of(profile.WithOnly(profile.Composite!)).HeldOutShortfall;
        }

        profile = WholeMotionClinic.Without(profile);
        var clinic = SchemeClinic.Of(profile);
        return clinic.HeldOutShortfall
            ?? (Judge() is [_, ..] pairs ? Floor.ShortfallOf(CalibrationReview.Of(pairs, null)) : null);

        List<(string, string)> Judge()
        {
            TrialList motions = IdleFit.Without(trials);
            Trial[] last =
            [
                .. motions
                    .Trials.Where(trial => clinic.CanReview(trial, motions))
                    .GroupBy(trial => trial.Label)
                    .Select(label => label.Last()),
            ];
            return last is []
                ? []
                : CalibrationReview.Judge(
                    FitWithout(last, motions, options, cancel) ?? profile,
                    (motions with { Trials = last }).In(profile.Unit),
                    cancel
                );
        }
    }

    /// <summary>Null for a network, which was not trained on its last repetitions, and where too little would be left.</summary>
    private static Profile? FitWithout(Trial[] last, TrialList motions, FitOptions options, CancellationToken cancel)
    {
        Trial[] others = [.. motions.Trials.Except(last)];
        if (options.ChosenDecoder.IsNetwork || last.Any(trial => others.All(other => other.Label != trial.Label)))
        {
            return null;
        }

        try
        {
            return WholeMotionClinic.Without(
                Fitter.Fit(motions with { Trials = others }, options with { IsForReview = true }, cancel)
            );
        }
        catch (InputException)
        {
            return null;
        }
    }
}
