using ProstheticController.Control.Configuration;

namespace ProstheticController.Control.Intending;

/// <summary>
/// How much evidence a motion needs. A prosthetist has one setting. The finer ones each lean the same scales, in log odds.
/// </summary>
internal static class IntentSettings
{
    public const double UsualResponsiveness = 0.5;
    public const double UsualGuardMs = 200;
    public const double UsualTolerance = 0.32;

    /// <summary>From the steadiest to the quickest.</summary>
    private const double ResponsivenessSpan = 4;

    /// <summary>How far a finer setting leans when it is e times its usual value.</summary>
    private const double Lean = 2;

    // The guard leans further, so that at 0 even the burst of letting go gets through. As it comes, it leans a little.
    private const double GuardLean = 3;
    private const double LeastGuardMs = 20;
    private const double NeutralGuardMs = 150;

    /// <summary>It leans more against undoing a motion, since that drops what the hand has just taken.</summary>
    private const double NeutralUndoingGuardMs = 70;

    /// <summary>For each unit of <c>unfamiliar_margin</c>.</summary>
    private const double UnfamiliarLean = 6;

    /// <summary>Even at a <c>rejection</c> of 0, rest must not pass for a motion.</summary>
    private const double LeastChance = 0.25;

    /// <summary>The time constant with which the release guard wears off.</summary>
    private const double ReleaseMs = 500;

    public static Parameter<Tuning> Responsiveness { get; } =
        new(
            "responsiveness",
            "Steady to quick",
            0,
            1,
            "",
            "Lower is steadier: less moves unasked. Higher is quicker: gentle and brief contractions are answered sooner.",
            t => t.Responsiveness,
            (t, v) => t with { Responsiveness = v }
        );

    public static Parameter<Tuning> Rejection { get; } =
        new(
            "rejection",
            "Confidence needed",
            0,
            1,
            "",
            "More makes a motion need more confidence before it moves the limb.",
            t => t.Rejection,
            (t, v) => t with { Rejection = v }
        );

    public static Parameter<Tuning> ReleaseGuard { get; } =
        new(
            "release_guard_ms",
            "Release guard",
            0,
            1000,
            "ms",
            "More makes a new motion wait longer if it begins as another ends. 0 lets it through soonest.",
            t => t.ReleaseGuardMs,
            (t, v) => t with { ReleaseGuardMs = v }
        );

    public static Parameter<Tuning> PatternTolerance { get; } =
        new(
            "pattern_tolerance",
            "Pattern tolerance",
            0.1,
            3,
            "",
            "How unlike its calibration a motion may be and still start. Raise it if gentle motions are ignored.",
            t => t.PatternTolerance,
            (t, v) => t with { PatternTolerance = v }
        );

    public static Parameter<Tuning> UnfamiliarMargin { get; } =
        new(
            "unfamiliar_margin",
            "Lead needed while the fit is poor",
            0,
            5,
            "",
            "While the profile does not fit, a motion must lead by this much more than usual.",
            t => t.UnfamiliarMargin,
            (t, v) => t with { UnfamiliarMargin = v }
        );

    /// <summary>The log odds at which a motion is taken as meant.</summary>
    /// <param name="sinceOtherMs">Since another motion was last under way.</param>
    /// <param name="undoes">This one would move a joint of that one back.</param>
    public static double Needed(Tuning tuning, bool isUnfamiliar, double sinceOtherMs, bool undoes) =>
        LogOdds(Math.Max(tuning.Rejection, LeastChance))
        + (ResponsivenessSpan * (UsualResponsiveness - tuning.Responsiveness))
        + (Lean * Math.Log(UsualTolerance / tuning.PatternTolerance))
        + (
            GuardLean
            * Math.Log((tuning.ReleaseGuardMs + LeastGuardMs) / (undoes ? NeutralUndoingGuardMs : NeutralGuardMs))
            * Math.Exp(-sinceOtherMs / ReleaseMs)
        )
        + (isUnfamiliar ? UnfamiliarLean * tuning.UnfamiliarMargin : 0);

    /// <summary>The ramp's time: twice the setting at the steadiest, and half of it at the quickest.</summary>
    public static double RampMs(Tuning tuning) =>
        tuning.RampMs * Math.Pow(4, UsualResponsiveness - tuning.Responsiveness);

    public static double LogOdds(double chance) => Math.Log(chance / Math.Max(0, 1 - chance));
}
