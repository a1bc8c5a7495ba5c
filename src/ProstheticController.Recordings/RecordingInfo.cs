using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>What a recording holds. Each of its rows has the EMG, then x, y and z of each accelerometer in g, then the targets.</summary>
/// <param name="Channels">The names of its EMG channels.</param>
/// <param name="RateHz">Null if neither the file nor the user gave it.</param>
/// <param name="Unit">Null for a sensor's own counts, or if nobody gave it.</param>
public sealed record RecordingInfo(
    string Format,
    IReadOnlyList<string> Channels,
    double? RateHz,
    Unit? Unit,
    int AccelerationAxes = 0
)
{
    public IReadOnlyList<string> Dofs { get; init; } = [];

    /// <summary>Those that are neither cues nor lost samples, in order of time.</summary>
    public IReadOnlyList<Annotation> Events { get; init; } = [];

    /// <summary>A black box's record of what the learner remembered. Only a replay has any use for these.</summary>
    internal IReadOnlyList<Annotation> LearnerNotes { get; init; } = [];

    public int RowLength => Channels.Count + AccelerationAxes + Dofs.Count;

    /// <summary>Names by which each value of a row is known again when it is read.</summary>
    public IEnumerable<string> RowNames() =>
        [
            .. Channels.All(name => Column.Headed(0, name) is { Meaning: Meaning.Unknown, Unit: "" })
                ? Channels
                : Channels.Select(name => new Column(0, name).Meaning == Meaning.Emg ? name : $"EMG {name}"),
            .. Enumerable
                .Range(0, AccelerationAxes)
                .Select(axis => $"acc:{"xyz"[axis % 3]}{(AccelerationAxes > 3 ? 1 + (axis / 3) : "")}"),
            .. Dofs.Select(dof => $"target:{dof}"),
        ];

    /// <summary>For channels that have no names of their own.</summary>
    public static string[] Numbered(int channels) =>
        [.. Enumerable.Range(1, channels).Select(channel => $"emg{channel}")];
}

/// <summary>What the wearer was asked to do during a stretch of a recording.</summary>
/// <param name="Repetition">Null unless the file numbers them.</param>
/// <param name="Part">Tells two trials in a row apart that have the same label and number.</param>
public sealed record Cue(string Label, int? Repetition = null, int Part = 0)
{
    /// <summary>The targets were given once, for the whole stretch.</summary>
    internal bool HasConstantTargets { get; init; }

    /// <summary>The stretch is a file of its own.</summary>
    internal bool IsWholeFile { get; init; }
}

/// <summary>A note on a recording's time line. One with a duration is a cue, unless its text is <see cref="IsRemark"/>.</summary>
public sealed record Annotation(double OnsetS, double DurationS, string Text)
{
    // MNE leaves out whatever lies under an annotation that begins with BAD.

    /// <summary>Samples were lost. If not on every channel, their numbers follow.</summary>
    public const string Gap = "BAD_gap";

    /// <summary>Samples that only fill the last record.</summary>
    public const string Padding = "BAD_padding";

    /// <summary>MNE's word for both of those.</summary>
    public const string Skipped = "BAD_ACQ_SKIP";

    /// <summary>The topic of a remark that numbers the cue which begins with it.</summary>
    public const string RepetitionTopic = "repetition";

    /// <summary>The topic of <see cref="RecordingInfo.LearnerNotes"/>.</summary>
    internal const string LearnerTopic = "learner";

    /// <summary>Such as <c>state: active</c>, or MNE's marks for bad stretches and edges.</summary>
    public bool IsRemark =>
        (DurationS == 0 && Text.Contains(": ", StringComparison.Ordinal))
        || Text.StartsWith("BAD", StringComparison.Ordinal)
        || Text.Split(' ', '_')[0].ToUpperInvariant() is "BAD" or "EDGE";

    /// <summary>The text after <c>topic: </c>, if that is how it begins.</summary>
    public string? About(string topic) =>
        Text.StartsWith($"{topic}: ", StringComparison.Ordinal) ? Text[(topic.Length + 2)..] : null;
}
