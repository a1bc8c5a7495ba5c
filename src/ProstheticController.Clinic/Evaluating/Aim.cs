using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>The movement that a cue asks of the limb.</summary>
/// <param name="Directions">−1, 0 or 1 for each joint.</param>
internal sealed record Aim(string Motion, LimbValues Directions)
{
    private static readonly int[] Joints = [.. Enumerable.Range(0, Limb.Names.Length)];

    /// <summary>Two grips move the same joint the same way, so a motion's name decides wherever there is one.</summary>
    public bool Allows(LimbStep step, int joint) =>
        step.Motion is null ? step.Velocities[joint] * Directions[joint] > 0 : step.Motion == Motion;

    /// <summary>Some joint moves in a way that was not asked for.</summary>
    public bool IsContradictedBy(LimbStep step) =>
        Joints.Any(joint => step.Velocities[joint] != 0 && !Allows(step, joint));

    /// <summary>The limb makes this motion, all of it, and nothing else.</summary>
    public bool IsMetBy(LimbStep step) =>
        step.Moves
        && !IsContradictedBy(step)
        && (step.Motion is not null || Joints.All(joint => Directions[joint] == 0 || Allows(step, joint)));
}
