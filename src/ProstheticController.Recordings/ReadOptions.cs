using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>What the user says of a file, and which parts of it they want.</summary>
public sealed record ReadOptions
{
    /// <summary>For a file that does not give its rate. One that gives another is refused.</summary>
    public double? RateHz { get; init; }

    /// <summary>Likewise for its unit.</summary>
    public Unit? Unit { get; init; }

    /// <summary>Names, numbers from 1 and ranges, such as <c>1-4,7</c>.</summary>
    public string? Channels { get; init; }

    /// <summary>Numbers and ranges.</summary>
    public string? Repetitions { get; init; }

    /// <summary>The column that has the labels, by its name, or by its number among all the file's columns.</summary>
    public string? LabelColumn { get; init; }

    /// <summary>The label that means rest.</summary>
    public string? RestLabel { get; init; }

    /// <summary>The numbered movements of NinaPro that are motions of ours get their names.</summary>
    internal bool NamesMovements { get; init; }

    /// <summary>The lowest of the NinaPro exercises in the list that this file is part of.</summary>
    internal int? FirstExercise { get; init; }

    /// <summary>Ends the reading at any point, with <see cref="OperationCanceledException"/>.</summary>
    internal CancellationToken Cancel { get; init; }

    /// <summary>Told of whatever had to be assumed or passed over.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>The numbers in such as <c>7</c> or <c>1-4</c>; null if it is neither.</summary>
    internal static IEnumerable<int>? Range(string word) =>
        word.Split('-', StringSplitOptions.TrimEntries) is { Length: <= 2 } ends
        && ushort.TryParse(ends[0], out ushort first)
        && ushort.TryParse(ends[^1], out ushort last)
        && first <= last
            ? Enumerable.Range(first, last - first + 1)
            : null;
}
