namespace ProstheticController.Schemes;

/// <summary>One site's signal, against its levels.</summary>
/// <param name="HighMs">How long it has been past its switch level; 0 if it is not.</param>
/// <param name="Peak">Its highest level since the wearer last relaxed.</param>
internal readonly record struct SiteTrack(float Level, bool IsOn, double HighMs, float Peak)
{
    public bool IsHigh() => HighMs > 0;

    /// <param name="wasRelaxed">No site was on.</param>
    public SiteTrack After(float level, SiteLevels levels, double stepMs, bool wasRelaxed)
    {
        bool Passes(double mark, bool hadPassed) => level > mark * (hadPassed ? SiteLevels.Hysteresis : 1);
        return new(
            level,
            Passes(levels.On, IsOn),
            Passes(levels.Switch, IsHigh()) ? HighMs + stepMs : 0,
            wasRelaxed ? level : Math.Max(Peak, level)
        );
    }
}
