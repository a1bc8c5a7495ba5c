using ProstheticController.Safety;

namespace ProstheticController.Devices.Hands;

/// <summary>Each grip as a straight path, from the flat hand at closure 0 to its closed pose at 1.</summary>
internal static class GripShapes
{
    /// <summary>The thumb keeps its turn all the way, so that it is in place before it closes.</summary>
    public static Pose At(this Grip grip, double closure)
    {
        Pose closed = grip.Closed();
        return Pose.From(motor => motor == Pose.Rotator ? closed[motor] : closure * closed[motor]);
    }

    /// <summary>The point of the path nearest to a pose, which need not lie on it.</summary>
    public static float ClosureOf(this Grip grip, Pose pose)
    {
        Pose closed = grip.Closed();
        return (float)Math.Clamp(Dot(pose, closed) / Dot(closed, closed), 0, 1);

        static double Dot(Pose a, Pose b) => Enumerable.Range(0, Pose.Rotator).Sum(flexor => a[flexor] * b[flexor]);
    }

    /// <summary>Chosen from the motors' ranges, and not yet tried on a hand.</summary>
    public static Pose Closed(this Grip grip) =>
        grip switch
        {
            Grip.Power => new Pose(90, 90, 90, 90, ThumbFlexor: 45, ThumbRotator: -80),
            Grip.Chuck => new Pose(55, 55, 0, 0, ThumbFlexor: 45, ThumbRotator: -75),
            Grip.Pinch => new Pose(55, 0, 0, 0, ThumbFlexor: 45, ThumbRotator: -60),
            Grip.Key => new Pose(80, 80, 80, 80, ThumbFlexor: 65, ThumbRotator: -10),
            _ => throw new ArgumentOutOfRangeException(nameof(grip)),
        };
}
