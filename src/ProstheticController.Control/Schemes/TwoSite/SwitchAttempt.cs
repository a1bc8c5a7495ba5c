using ProstheticController.Control.Movement;

namespace ProstheticController.Schemes;

/// <summary>Programs read these names, so they are only ever added to.</summary>
internal enum SwitchOutcome
{
    // These counted.
    CoContraction,
    FastRise,
    Button,
    Timeout,
    OpenOpen,
    LongOpen,

    // These did not.
    NotTogether,
    TooLong,
    OpenTooWeak,
    CloseTooWeak,
    TooSlow,
    HandNotOpen,
    HandLocked,
    NoOtherJoint,
    InDoubt,
}

/// <summary>A change of joint or grip, or what looked like a try at one.</summary>
/// <param name="Ms">The time that it took, where that is why it failed.</param>
/// <param name="Grip">The one that it chose, if any.</param>
internal readonly record struct SwitchAttempt(SwitchOutcome Outcome, double Ms = 0, string? Grip = null)
{
    public bool Counted => Outcome < SwitchOutcome.NotTogether;

    /// <param name="joint">The one that the sites work after it.</param>
    public string Explain(int joint, TwoSiteTuning tuning)
    {
        (string now, string grip) = ($"now the {Limb.Names[joint]}", $"{Grip} grip");
        return Outcome switch
        {
            SwitchOutcome.CoContraction => $"co-contraction: {now}",
            SwitchOutcome.FastRise => $"fast rise: {now}",
            SwitchOutcome.Button => $"button: {now}",
            SwitchOutcome.Timeout => $"{tuning.TimeoutS:0.#} s of rest: back to the {Limb.Names[joint]}",
            SwitchOutcome.OpenOpen => $"open-open: {grip}",
            SwitchOutcome.LongOpen => $"long open: {grip}",
            SwitchOutcome.NotTogether =>
                $"the sites passed their switch levels {Ms:0} ms apart; tense both within {tuning.TogetherMs:0} ms",
            SwitchOutcome.TooLong => $"the co-contraction was too long; let go within {tuning.PulseMs:0} ms",
            SwitchOutcome.OpenTooWeak => "the opening site did not reach its switch level",
            SwitchOutcome.CloseTooWeak => "the closing site did not reach its switch level",
            SwitchOutcome.TooSlow => $"the rise took {Ms:0} ms; a fast one takes {tuning.RiseMs:0} ms at most",
            SwitchOutcome.HandNotOpen => "a grip can be chosen only with the hand fully open",
            SwitchOutcome.HandLocked => "a locked hand keeps its grip",
            SwitchOutcome.NoOtherJoint => "the limb has no other joint",
            _ => "the limb was held, or the signal was in doubt",
        };
    }
}

/// <summary>What one step of two-site control saw and did.</summary>
/// <param name="Joint">The one that the sites work just now.</param>
internal readonly record struct SiteReport(SiteMemory Memory, int Joint, SwitchAttempt? Attempt);
