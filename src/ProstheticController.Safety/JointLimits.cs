namespace ProstheticController.Safety;

/// <summary>
/// What a joint may do. Positions are fractions of its range, 0 to 1. The default value allows no movement.
/// </summary>
public readonly record struct JointLimits
{
    public JointLimits(float speedPerS, float accelerationPerS2, float minPosition, float maxPosition)
    {
        // Written so that NaN fails every comparison.
        bool valid =
            speedPerS is >= 0 and < float.PositiveInfinity
            && accelerationPerS2 is >= 0 and < float.PositiveInfinity
            && minPosition >= 0
            && minPosition <= maxPosition
            && maxPosition <= 1;
        if (!valid)
        {
            throw new ArgumentException("Limits must be finite and not negative, with travel inside 0 to 1.");
        }

        (SpeedPerS, AccelerationPerS2) = (speedPerS, accelerationPerS2);
        (MinPosition, MaxPosition) = (minPosition, maxPosition);
    }

    public float SpeedPerS { get; }

    /// <summary>Limits speeding up only: braking is never delayed.</summary>
    public float AccelerationPerS2 { get; }

    public float MinPosition { get; }

    public float MaxPosition { get; }
}
