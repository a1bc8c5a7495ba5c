namespace ProstheticController.Control;

internal enum BuzzCause
{
    /// <summary>A motion is to be made now, or a grip has been chosen.</summary>
    Cue,
    Fault,
}

/// <summary>A sensor that the wearer can feel.</summary>
internal interface IBuzzer
{
    /// <summary>From one thread at a time. It never waits.</summary>
    void Buzz(BuzzCause cause);
}
