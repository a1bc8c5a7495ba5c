using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>One trial that a calibration asks for.</summary>
/// <param name="Place">Among all the cues of its calibration, from 0.</param>
/// <param name="Position">Where the arm is to be, if that is asked for.</param>
/// <param name="Strength">How hard the motion is to be made, if that is asked for.</param>
internal sealed record PlannedTrial(int Place, string Label, string? Position = null, string? Strength = null)
{
    public const string Gentle = "gentle";
    public const string Strong = "strong";

    public static IReadOnlyList<string> ArmPositions { get; } = ["hanging", "in_front", "raised"];

    /// <summary>The arm stays in each position for all its repetitions, and ordinary activity comes last.</summary>
    public static IEnumerable<PlannedTrial> AllOf(CalibrationPlan plan) =>
        (
            from position in plan.Positions.Select(string? (each) => each).DefaultIfEmpty()
            from repetition in Enumerable.Range(0, plan.Repetitions)
            from label in plan.Labels
            where label != Motions.Idle && (repetition == 0 || label != Motions.MaximalEffort)
            from strength in StrengthsOf(label, plan)
            select new PlannedTrial(0, label, position, strength)
        )
            .Concat(plan.Labels.Contains(Motions.Idle) ? [new PlannedTrial(0, Motions.Idle)] : [])
            .Select((cue, place) => cue with { Place = place });

    /// <summary>One for each trial that a label has in a round.</summary>
    public static string?[] StrengthsOf(string label, CalibrationPlan plan) =>
        plan.VariesEffort && !Motions.IsStill(label) ? [Gentle, Strong] : [null];
}
