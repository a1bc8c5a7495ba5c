using System.Text.Json.Nodes;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>Each site's level is a speed. The sites work one joint at a time, and the wearer switches between joints.</summary>
internal sealed class TwoSiteScheme(Profile profile) : Scheme(profile)
{
    private static readonly Dictionary<SwitchOutcome, string> Outcomes = Enum.GetValues<SwitchOutcome>()
        .ToDictionary(outcome => outcome, TwoSiteSettings.Name);

    private readonly Site[] _sites = profile.Sites!;

    public override string Summary =>
        _sites is [var open, var close]
            ? $"electrodes {open.Channel + 1} and {close.Channel + 1}"
            : $"electrode {_sites[0].Channel + 1} alone";

    /// <summary>ON does the work of a joint's threshold.</summary>
    public override Tuning DefaultTuning =>
        new()
        {
            AllJoints = [.. Limb.Names.Select(_ => new JointTuning(Threshold: 0))],
            TwoSite = _sites.Aggregate(new TwoSiteTuning(), (tuning, site) => tuning.With(site.Role, site.Levels)),
        };

    public override IEnumerable<Binding> Bindings => [new MotionBinding([])];

    public override IEnumerable<(string Name, JsonObject Schema)> OwnSchemas(Tuning tuning) =>
        [(TwoSiteSettings.Section, TwoSiteSettings.Schema(_sites, tuning))];

    public override IEnumerable<string[]> CalibratedSettings =>
        _sites.Select(site => (string[])[TwoSiteSettings.Section, TwoSiteSettings.Name(site.Role)]);

    public override double RampShare => 1;

    public override bool CanBeFallenBackOn => true;

    public override IReadOnlyList<string> Classes => Profile.Labels;

    /// <summary>It works the hand and, with two sites, switches and works the next joint. Then it waits for the time-out.</summary>
    public override IReadOnlyList<string> Demonstration =>
        _sites is [var open, var close]
            ?
            [
                close.Label,
                open.Label,
                Motions.CoContraction,
                close.Label,
                open.Label,
                Motions.Rest,
                Motions.Rest,
                Motions.Rest,
            ]
            : [_sites[0].Label];

    public override IReadOnlyList<string> OwnColumns => ["joint", "switch"];

    public override IEnumerable<(string Name, JsonObject Values)> OwnSettings(Tuning tuning) =>
        [(TwoSiteSettings.Section, TwoSiteSettings.Write(tuning.TwoSite, _sites))];

    public override Steering Steer(Tuning tuning) => new TwoSiteSteering(Profile, tuning);

    public override string Describe(Decision decision) =>
        decision is { Verdict: { } best, Sites: { } sites }
            ? $"{Classes[best.Label]}, on the {Limb.Names[sites.Joint]}"
            : base.Describe(decision);

    public override (string Label, float Confidence, string Motion) Name(in Decision decision) =>
        (Classes[decision.Verdict?.Label ?? SiteLabels.Rest], 1, Classes[decision.Motion ?? SiteLabels.Rest]);

    public override string OwnCell(int column, in Decision decision) =>
        decision.Sites is not { } sites ? ""
        : column == 0 ? Limb.Names[sites.Joint]
        : sites.Attempt is { } attempt ? Outcomes[attempt.Outcome]
        : "";

    public override bool CanMove(int joint, int way, Tuning tuning) => new JointCycle(tuning).Has(joint);
}
