namespace ProstheticController.Schemes;

/// <summary>What a site's contraction does to the hand.</summary>
internal enum SiteRole
{
    Open,
    Close,

    /// <summary>The only site, which does both.</summary>
    Single,
}

/// <summary>A site's levels, on a scale from 0 at rest to 1 for the contraction of its calibration.</summary>
/// <param name="On">Above this, the site moves the limb.</param>
/// <param name="Max">This gives full speed.</param>
/// <param name="Switch">A co-contraction or a fast rise must reach this.</param>
internal readonly record struct SiteLevels(double On, double Max, double Switch)
{
    public const double Lowest = 0.02;
    public const double Highest = 2;

    /// <summary>MAX and the switch level count as at least this far above ON, so that speed always rises gradually.</summary>
    public const double LeastSpan = 0.1;

    /// <summary>A site that has passed a level stays past it down to this share, so that noise does not make it chatter.</summary>
    public const double Hysteresis = 0.7;

    public SiteLevels InOrder() => new(On, Math.Max(Max, On + LeastSpan), Math.Max(Switch, On + LeastSpan));

    /// <summary>0 where the site goes off, and 1 at MAX. Of two sites, the one with more of it is the larger.</summary>
    public double DriveAt(double level) => Math.Max(0, (level - (Hysteresis * On)) / (Max - (Hysteresis * On)));

    public double LevelFor(double drive) => double.Lerp(Hysteresis * On, Max, drive);
}

/// <summary>One electrode over one muscle.</summary>
/// <param name="Label">The motion that it was calibrated on.</param>
/// <param name="Channel">From 0.</param>
/// <param name="Rest">Its mean absolute value at rest, which for an envelope is its offset.</param>
/// <param name="Full">The same during that motion.</param>
internal sealed record Site(SiteRole Role, string Label, int Channel, float Rest, float Full, SiteLevels Levels)
{
    /// <summary>Puts a mean absolute value on the scale of the levels, whatever the electrode's gain and offset.</summary>
    public float Scale(float meanAbsolute) => (meanAbsolute - Rest) / (Full - Rest);
}
