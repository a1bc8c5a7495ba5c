namespace ProstheticController.Recordings.Judging;

internal enum Certainty
{
    /// <summary>No electrode is like that.</summary>
    Sure,

    /// <summary>A faulty electrode could be, rarely.</summary>
    Likely,

    /// <summary>The user must choose the channels.</summary>
    InDoubt,
}

/// <summary>Why a column that might have been EMG is passed over.</summary>
/// <param name="Reason">Follows "it" or "each", as in "counts upwards".</param>
internal sealed record Objection(string Reason, Certainty Certainty = Certainty.Sure)
{
    public static Objection Named { get; } = new("is named as something else");

    public static Objection NamedAsTime { get; } = new("is named as a time");

    public static Objection OfTheLayout { get; } = new("holds something else in this program's files");

    public static Objection UnixTime { get; } = new("holds Unix times");

    public static Objection TimeOfDay { get; } = new("holds times of day");

    public static Objection Counter { get; } = new("counts upwards, as a counter or a clock does");

    public static Objection Steps { get; } =
        new("changes in steps, as a label, a digital line or a slow sensor does", Certainty.Likely);
}
