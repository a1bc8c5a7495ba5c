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

    public double this[int motor] =>
        ((ReadOnlySpan<double>)[Index, Middle, Ring, Little, ThumbFlexor, ThumbRotator])[motor];

    public static Pose From(Func<int, double> angleOf) =>
        new(angleOf(0), angleOf(1), angleOf(2), angleOf(3), angleOf(4), angleOf(5));

    /// <summary>That of the motor which differs most.</summary>
    public double DistanceTo(Pose other)
    {
        Pose self = this;
        return Enumerable.Range(0, Motors).Max(motor => Math.Abs(self[motor] - other[motor]));
    }
}
