using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Service;

/// <summary>One site, on a scale from 0 at rest to 1 for the contraction of its calibration.</summary>
/// <param name="Role"><c>open</c>, <c>close</c> or <c>single</c>.</param>
/// <param name="Electrode">From 1.</param>
internal sealed record SiteView(
    string Role,
    string Label,
    int Electrode,
    double Level,
    bool IsOn,
    double On,
    double Max,
    double Switch
);

/// <param name="AtS">Since the controller started.</param>
internal sealed record SwitchView(double AtS, string Outcome, bool Counted, string Text)
{
    private const int Kept = 5;

    /// <summary>The latest few, newest first, once a snapshot has been seen.</summary>
    public static SwitchView[] After(SwitchView[] earlier, in Snapshot next) =>
        next.Decision?.Sites is { Attempt: { } attempt } report
            ?
            [
                new(
                    Math.Round(next.At.TotalSeconds, 2),
                    TwoSiteSettings.Name(attempt.Outcome),
                    attempt.Counted,
                    attempt.Explain(report.Joint, next.Tuning.TwoSite)
                ),
                .. earlier.Take(Kept - 1),
            ]
            : earlier;

    public string InWords() => $"{(Counted ? "" : "not counted: ")}{Text}, at {AtS:0.0} s";
}

/// <summary>Two-site control at one moment. Programs read these names, so they are only ever added to.</summary>
/// <param name="Joint">The one that the sites work.</param>
/// <param name="Joints">Those that switching goes through, in order.</param>
/// <param name="Movement">What that joint is being asked to do. The status's motion names the site instead.</param>
/// <param name="Switches">The latest attempts, newest first.</param>
internal sealed record SitesView(
    string Joint,
    string[] Joints,
    string Movement,
    SiteView[] Sites,
    SwitchView[] Switches
)
{
    /// <summary>Null for any other scheme.</summary>
    public static SitesView? Of(Sighting seen)
    {
        if (seen.Snapshot.Profile.Sites is not { } sites)
        {
            return null;
        }

        (Tuning tuning, Decision decision) = (seen.Snapshot.Tuning, seen.Decision);
        var cycle = new JointCycle(tuning);
        (SiteMemory memory, int joint, _) = decision.Sites ?? new(default, cycle.Home, null);
        return new(
            Limb.Names[joint],
            [.. cycle.Joints.Select(each => Limb.Names[each])],
            seen.Snapshot.Command.IsDriving && decision.Motion is not null
                ? Limb.MotionOf(joint, JointCycle.WayOf(joint, memory.Closes))
                : Motions.Rest,
            [.. sites.Zip([memory.Open, memory.Close], (site, track) => ViewOf(site, track, tuning.TwoSite))],
            seen.Switches
        );
    }

    public string InWords() =>
        $"work the {Joint}; "
        + string.Join(", ", Sites.Select(site => $"{site.Role} {100 * site.Level:0} % (ON {100 * site.On:0} %)"));

    private static SiteView ViewOf(Site site, SiteTrack track, TwoSiteTuning tuning)
    {
        SiteLevels levels = tuning.LevelsOf(site.Role).InOrder();
        return new(
            TwoSiteSettings.Name(site.Role),
            site.Label,
            site.Channel + 1,
            Sighting.Short(Math.Clamp(track.Level, 0, 100)),
            track.IsOn,
            Math.Round(levels.On, 4),
            Math.Round(levels.Max, 4),
            Math.Round(levels.Switch, 4)
        );
    }
}
