using System.Numerics;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Lifting;

namespace ProstheticController.Clinic.Exercises;

/// <summary>What an exercise shows besides its prompt.</summary>
/// <param name="Kind">Programs read it, so it never changes.</param>
internal sealed record ExerciseDisplay(string Kind)
{
    /// <summary>What is being recorded, in a calibration.</summary>
    public CalibrationPlan? Plan { get; init; }

    /// <summary>What the wearer must put right before the cues go on, if anything.</summary>
    public string? Request { get; init; }

    /// <summary>What the wearer steers, if they follow no cue.</summary>
    public CursorDisplay? Cursor { get; init; }

    /// <summary>Likewise, if what they steer is the drawn hand.</summary>
    public PostureDisplay? Posture { get; init; }

    /// <summary>Likewise, if they pick things up with it.</summary>
    public LiftDisplay? Lift { get; init; }

    public bool IsPaused { get; init; }
}

/// <summary>Each joint runs from 0 to 1, and is named as in the tuning. Programs read these names.</summary>
/// <param name="Target">Null between two postures.</param>
/// <param name="Tolerance">How near to its target each joint must be.</param>
/// <param name="Dwelt">How much of the dwell has passed; null unless every joint is near enough.</param>
internal sealed record PostureDisplay(
    Dictionary<string, double> Positions,
    Dictionary<string, double>? Target,
    double Tolerance,
    double? Dwelt,
    int Reached
);

/// <param name="Joints">Those that move it along x and y.</param>
/// <param name="Dwelt">How much of the dwell has passed; null outside the target.</param>
internal sealed record CursorDisplay(IReadOnlyList<int> Joints, Vector2 Place, FittsTarget? Target, double? Dwelt);
