using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>Rest and each site's motion are held, and the sites and their levels are found from that.</summary>
internal sealed class SitesRoutine : CalibrationRoutine
{
    public override CalibrationKind Kind => CalibrationKind.Sites;

    public override int UsualRepetitions => 2;

    public override int MostMotions => TwoSiteSchemeModel.MostSites;

    public override bool EndsWithIdle => false;

    public override bool CanVaryPosition => true;

    /// <summary>One for each site that the profile has, or that its sensor could have.</summary>
    public static IEnumerable<string> HandMotionsFor(Profile profile) =>
        ((string[])[Motions.HandClose, Motions.HandOpen]).Take(profile.Sites?.Length ?? profile.Layout.Channels);

    public override IEnumerable<string> UsualMotions(Profile profile, Tuning tuning) =>
        profile.Sites?.Select(site => site.Label).Reverse() ?? HandMotionsFor(profile);

    public override Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel
    )
    {
        var options = new FitOptions { Decoder = DecoderKind.Named(TwoSiteSchemeModel.Name), Signal = plan.Signal };
        if (current.Sites is not null && plan.Basis != CalibrationBasis.NewWearer)
        {
            options = options with { WindowMs = current.FrontEnd.WindowMs, StepMs = current.FrontEnd.StepMs };
        }

        List<string> notes = [];
        Profile profile = Fitter.Fit(trials, options with { Note = notes.Add }, cancel);
        options = options with { Signal = profile.SignalKind };
        return new(
            plan,
            trials,
            profile,
            CalibrationReview.HeldOut(plan, IdleFit.Without(trials), options, current, cancel),
            [.. profile.Sites!.Select(TwoSiteSchemeModel.Describe), .. notes]
        );
    }
}
