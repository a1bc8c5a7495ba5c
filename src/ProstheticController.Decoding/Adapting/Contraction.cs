namespace ProstheticController.Decoding.Adapting;

/// <summary>What the step knew of a window that it hands to the learner.</summary>
internal enum WindowWorth
{
    Sound,

    /// <summary>It matched the wearer's ordinary activity.</summary>
    Idle,

    /// <summary>It had filled-in samples or a doubtful electrode. The rest of its contraction still counts.</summary>
    Doubtful,

    /// <summary>Something was degraded, or the wearer was not in control. Nothing around it counts.</summary>
    Unusable,
}

/// <summary>Some of a profile's labels, a bit for each of the first 64. An exercise tells nothing of any further ones.</summary>
internal readonly record struct WantedLabels(ulong Bits)
{
    private const int Most = 64;

    public bool IsEmpty => Bits == 0;

    public WantedLabels With(int label) => label < Most ? new(Bits | (1UL << label)) : this;

    /// <summary>1 if the label is not among them, −1 if it is the only one, and otherwise 0.</summary>
    public int Against(int label) =>
        IsEmpty || label >= Most ? 0
        : (Bits & (1UL << label)) == 0 ? 1
        : ulong.IsPow2(Bits) ? -1
        : 0;
}

/// <summary>What the step knew of a window, and did about it.</summary>
/// <param name="Taken">The label of the motion that it was taken for.</param>
/// <param name="IsAnswered">The limb, or a drawn one, was told to make that motion. It is not if it lacks the joint.</param>
/// <param name="Undoes">That moves a joint back from where the motion before took it.</param>
/// <param name="Wanted">The motions that would bring an exercise nearer to its goal.</param>
internal readonly record struct WindowNote(
    WindowWorth Worth,
    int? Taken = null,
    bool IsAnswered = false,
    bool Undoes = false,
    WantedLabels Wanted = default
);

/// <summary>What came of a contraction, as it is known once the next one has been made.</summary>
/// <param name="Taken">The motion that it was mostly taken for; null if there was none.</param>
/// <param name="AnsweredS">How long the limb was told to make that.</param>
/// <param name="GapS">Until the next one began.</param>
internal sealed record Sequel(int? Taken, double LastedS, double AnsweredS, double GapS, bool IsUndone);

/// <summary>A stretch in which the muscles kept one pattern.</summary>
/// <param name="Quiet">The rest since the one before it, if there was any.</param>
/// <param name="Before">Of the one before it; null if the signal has been interrupted since.</param>
/// <param name="Wanted">When it began.</param>
/// <param name="GoesOn">It followed the one before with no pause, and so may be more of the same.</param>
internal sealed record Contraction(Excerpt Plateau, Excerpt? Quiet, Sequel? Before, WantedLabels Wanted, bool GoesOn);
