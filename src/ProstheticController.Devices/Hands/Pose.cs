using System.Collections.Immutable;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Hands;

/// <summary>
/// The angle of each motor in degrees, in the order of an Ability Hand's wire. Zero is open; the thumb turns towards the fingers
/// as its rotator goes to −100, and the rest close towards 100.
/// </summary>
internal readonly record struct Pose(
    double Index,
    double Middle,
    double Ring,
    double Little,
    double ThumbFlexor,
    double ThumbRotator
)
{
    public const int Motors = 6;
    public const int Rotator = 5;

    /// <summary>The angle that a joint's whole range stands for.</summary>
    private const double RangeDegrees = 100;

    /// <summary>The joint of each motor.</summary>
    public static ImmutableArray<int> Joints { get; } =
    [.. Limb.Digits.Except([Limb.Thumb, Limb.ThumbTurn]), Limb.Thumb, Limb.ThumbTurn];

    public double this[int motor] =>
        ((ReadOnlySpan<double>)[Index, Middle, Ring, Little, ThumbFlexor, ThumbRotator])[motor];

    public static Pose From(Func<int, double> angleOf) =>
        new(angleOf(0), angleOf(1), angleOf(2), angleOf(3), angleOf(4), angleOf(5));

    public static Pose Of(LimbValues positions) =>
        From(motor => Math.Round(RangeOf(motor) * positions[Joints[motor]], 4));

    public static Pose Of(GripShape grip, float closure) =>
        From(motor => Math.Round(RangeOf(motor) * grip.At(Joints[motor], closure), 4));

    /// <summary>Puts the digits here, and the hand as closed as that is in a grip. The other joints stay.</summary>
    public LimbValues Into(LimbValues positions, GripShape grip)
    {
        foreach ((int motor, int joint) in Joints.Index())
        {
            positions[joint] = (float)Math.Clamp(ShareOf(motor), 0, 1);
        }

        positions[Limb.Hand] = grip.ClosureOf(positions, JointSet.FingeredHand);
        return positions;
    }

    /// <summary>The position of a motor's joint, which may lie a little outside 0 to 1.</summary>
    public double ShareOf(int motor) => this[motor] / RangeOf(motor);

    private static double RangeOf(int motor) => motor == Rotator ? -RangeDegrees : RangeDegrees;

    /// <summary>That of the motor which differs most.</summary>
    public double DistanceTo(Pose other)
    {
        Pose self = this;
        return Enumerable.Range(0, Motors).Max(motor => Math.Abs(self[motor] - other[motor]));
    }
}
