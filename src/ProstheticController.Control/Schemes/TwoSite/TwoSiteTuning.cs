using System.Collections.Immutable;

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

/// <summary>What a grip trigger does. From <see cref="Power"/> on, these are in the order of the grips.</summary>
internal enum GripChoice
{
    None,
    Next,
    Power,
    Chuck,
    Pinch,
    Key,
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

    public GripChoice OpenOpen { get; init; } = GripChoice.Next;

    public GripChoice LongOpen { get; init; } = GripChoice.Power;

    public double LongOpenMs { get; init; } = 1000;

    /// <summary>For each <see cref="SiteRole"/>. A two-site profile supplies those of its own sites.</summary>
    public ImmutableArray<SiteLevels> Levels { get; init; } =
    [.. Enum.GetValues<SiteRole>().Select(_ => new SiteLevels(On: 0.2, Max: 1, Switch: 0.6))];

    public SiteLevels LevelsOf(SiteRole role) => Levels[(int)role];

    public TwoSiteTuning With(SiteRole role, SiteLevels levels) =>
        this with
        {
            Levels = Levels.SetItem((int)role, levels),
        };
}
