namespace ProstheticController.Recordings;

/// <summary>The time for which one cue stood in an unbroken recording.</summary>
/// <param name="IsWanted">It belongs to one of the repetitions that the user chose.</param>
internal sealed record Stretch(string Label, double StartS, double EndS, bool IsWanted = true);
