using ProstheticController.Signals;

namespace ProstheticController.Recordings.Lists;

/// <summary>One of several files that are read as one recording.</summary>
/// <param name="Place">Where it was named, to begin an error with.</param>
/// <param name="Label">If empty, the file's own cues count.</param>
internal sealed record ListEntry(
    string Place,
    string Path,
    string Label,
    int? Repetition = null,
    double? RateHz = null,
    Unit? Unit = null
)
{
    /// <summary>For a file that has none of its own.</summary>
    public IReadOnlyList<(string Dof, float Value)> Targets { get; init; } = [];
}
