using ProstheticController.Control.Stages;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>Takes the limb out of the wearer's control, during a calibration or a test.</summary>
/// <param name="Pose">Where to lead the joints, slowly and through the gate; NaN leaves one alone. If null, the limb is held.</param>
/// <param name="SpeedPerS">How fast to lead them, up to <see cref="Fastest"/>.</param>
public sealed record Supervision(JointValues? Pose = null, Grip? Grip = null, float SpeedPerS = Supervision.Fastest)
{
    /// <summary>In ranges per second: slow enough to follow, and to step away from.</summary>
    public const float Fastest = 0.25f;

    /// <summary>Of every joint. <see cref="Pose"/> is a view of the first ones, and leaves the others alone.</summary>
    public LimbValues? LimbPose { get; init; } = Widened(Pose);

    public JointValues? Pose
    {
        get => LimbPose?.First;
        init => LimbPose = Widened(value);
    }

    public string? GripName { get; init; } = Limb.NameOf(Grip);

    public Grip? Grip
    {
        get => Limb.GripOf(GripName);
        init => GripName = Limb.NameOf(value);
    }

    public static Supervision Still { get; } = new();

    /// <summary>The ways that would bring a drawn limb nearer to its target, which teach the learner. Null if none is being steered.</summary>
    internal Ways? Goal { get; init; }

    private static LimbValues? Widened(JointValues? pose) =>
        pose is { } first ? LimbValues.All(float.NaN).With(first) : null;
}
