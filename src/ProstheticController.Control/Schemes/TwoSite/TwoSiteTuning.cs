using System.Collections.Immutable;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Which site moves the limb while both are on.</summary>
internal enum WinRule
{
    Larger,
    First,
}

/// <summary>How the muscles change joint. The button always does.</summary>
internal enum SwitchMethod
{
    CoContraction,
    FourChannel,
    Button,
}

/// <summary>How a single site chooses its way.</summary>
internal enum OneSiteRule
{
    Alternate,
    FastOpens,
}

/// <summary>The tuning's <c>two_site</c>. <see cref="TwoSiteSettings"/> explains each value.</summary>
internal sealed record TwoSiteTuning
{
    public WinRule Wins { get; init; }

    public SwitchMethod Switching { get; init; }

    public OneSiteRule OneSite { get; init; }

    // These three are those of Ottobock's AxonMaster.
    public double TogetherMs { get; init; } = 80;

    public double RiseMs { get; init; } = 80;

    public double PulseMs { get; init; } = 500;

    public double TimeoutS { get; init; } = 5;

    public string OpenOpen { get; init; } = GripShape.Next;

    public string LongOpen { get; init; } = GripNames.Power;

    public double LongOpenMs { get; init; } = 1000;

    /// <summary>For each <see cref="SiteRole"/>. A two-site profile supplies those of its own sites.</summary>
    public ImmutableArray<SiteLevels> Levels { get; init; } =
    [.. Enum.GetValues<SiteRole>().Select(_ => new SiteLevels(On: 0.2, Max: 1, Switch: 0.6))];

    /// <summary>The joints that switching goes through; empty for the hand and then the arm's.</summary>
    public ImmutableArray<int> Order { get; init; } = [];

    /// <summary>The joint that control starts on and goes back to; null for the first of the order.</summary>
    public int? Home { get; init; }

    /// <summary>Each trigger's setting, with the grip that it names.</summary>
    public IEnumerable<(string Setting, string? Grip)> NamedGrips =>
        from trigger in ((string Name, string Grip)[])[("open_open", OpenOpen), ("long_open", LongOpen)]
        where trigger.Grip is not (GripShape.None or GripShape.Next)
        select ($"{TwoSiteSettings.Section}.{trigger.Name}", (string?)trigger.Grip);

    public SiteLevels LevelsOf(SiteRole role) => Levels[(int)role];

    public TwoSiteTuning With(SiteRole role, SiteLevels levels) =>
        this with
        {
            Levels = Levels.SetItem((int)role, levels),
        };
}
