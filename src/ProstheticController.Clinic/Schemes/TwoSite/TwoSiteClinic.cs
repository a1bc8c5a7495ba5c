using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Two-site control is judged like a classifier, by which site is winning in each window.</summary>
/// <param name="profile">A two-site one, or a blank one for a sensor that has no more than two electrodes.</param>
internal sealed class TwoSiteClinic(Profile profile) : SchemeClinic(profile)
{
    /// <summary>How often the simulated wearer tries a switch that has not come.</summary>
    private const double RetryMs = 1000;

    /// <summary>Their gentlest contraction, in ON levels.</summary>
    private const double OverOn = 1.5;

    public override CalibrationRoutine Routine => new SitesRoutine();

    public override IEnumerable<string> GuidedMotions => SitesRoutine.HandMotionsFor(Profile);

    public override int CountSuitable(TrialList list) =>
        list.Trials.Count(trial => Profile.Labels.Contains(trial.Label));

    public override void Require(TrialList list)
    {
        base.Require(list);
        RequireKnown(list, Profile.Labels);
    }

    public override bool CanScore(Trial trial, TrialList list) => Profile.Labels.Contains(trial.Label);

    public override Evaluation Measure(Evaluation blank, IReadOnlyList<ReplayedTrial> trials, TrialList list) =>
        blank with
        {
            Classes = ClassMetrics.Of(trials, Profile.Labels),
        };

    /// <summary>A single site moves either way on one motion, so a cue says nothing of the way.</summary>
    public override LimbValues? DirectionsOf(string label, Tuning tuning)
    {
        if (Profile.Sites?.FirstOrDefault(site => site.Label == label) is not { Role: not SiteRole.Single } own)
        {
            return null;
        }

        (LimbValues directions, int joint) = (default, new JointCycle(tuning).Home);
        directions[joint] =
            JointCycle.WayOf(joint, own.Role == SiteRole.Close) * (float)tuning.AllJoints[joint].Direction;
        return directions;
    }

    public override IEnumerable<(string Made, string Decided)> Review(Trial trial, TrialList list, Replay replay) =>
        from step in Judged(trial, list, replay)
        select (step.Made, Profile.Labels[step.Decision.Verdict?.Label ?? SiteLabels.Rest]);

    /// <summary>With more motions than sites, the user is asking for pattern recognition.</summary>
    public override Draft FitGuided(CalibrationPlan plan, TrialList trials, Tuning tuning, CancellationToken cancel) =>
        plan.Labels.Count(label => !Motions.IsStill(label)) <= TwoSiteSchemeModel.MostSites
            ? Routine.Fit(plan, trials, Profile, tuning, cancel)
            : base.FitGuided(plan, trials, tuning, cancel);

    public override string LabelFor(int joint, int way) =>
        Profile.Sites![JointCycle.WayOf(joint, closes: true) == way ? ^1 : 0].Label;

    public override int? JointInHand(in Decision decision) => decision.Sites?.Joint;

    /// <summary>They switch by co-contraction, and relax after each contraction that has done its work.</summary>
    public override string? Preparation(int joint, in Decision decision) =>
        decision.Sites switch
        {
            { Memory.Phase: ContractionPhase.Spent or ContractionPhase.CoContracted } => Motions.Rest,
            { } sites when sites.Joint != joint => sites.Memory.Phase == ContractionPhase.Relaxed
            && sites.Memory.QuietMs % RetryMs > RetryMs / 2
                ? Motions.CoContraction
                : Motions.Rest,
            _ => null,
        };

    public override double EffortFor(double intent) => intent;

    public override double LeastEffortFor(string label) =>
        OverOn * Profile.Sites!.First(site => site.Label == label).Levels.On;
}
