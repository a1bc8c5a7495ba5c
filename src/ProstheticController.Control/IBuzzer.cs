namespace ProstheticController.Control;

internal enum BuzzCause
{
    /// <summary>A motion is to be made now.</summary>
    Cue,
    Fault,
    Contact,
    Release,

    /// <summary>Of grip or joint.</summary>
    Change,

    /// <summary>The hand presses harder than it did.</summary>
    Force,
    Battery,
}

/// <param name="Strength">From 0 to 1, for a buzz of force.</param>
internal readonly record struct Buzz(BuzzCause Cause, float Strength = 0)
{
    /// <summary>How long it may shake the electrodes. A motor that we time ourselves runs for that long.</summary>
    public TimeSpan Length =>
        TimeSpan.FromMilliseconds(
            Cause switch
            {
                BuzzCause.Fault => 1000,
                BuzzCause.Battery => 450,
                BuzzCause.Cue or BuzzCause.Change => 250,
                BuzzCause.Contact => 120,
                BuzzCause.Release => 60,
                _ => 40 + (160 * Strength),
            }
        );
}

/// <summary>Something that the wearer can feel. Every buzz ends by itself.</summary>
internal interface IBuzzer
{
    /// <summary>It may be switched off, or out of reach.</summary>
    bool IsReady => true;

    /// <summary>It is near enough to do so.</summary>
    bool ShakesElectrodes => true;

    /// <summary>Why it does not work, if the wearer should know. Any thread may read it.</summary>
    string? Problem => null;

    /// <summary>From one thread at a time. It never waits.</summary>
    void Buzz(Buzz buzz);
}
