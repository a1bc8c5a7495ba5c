using ProstheticController.Control.Feeling;

namespace ProstheticController.Devices.Hands;

/// <summary>One reading of a hand. Its arrays are in the order of a <see cref="Pose"/>, and may leave out the thumb's turn.</summary>
/// <param name="Stalled">A bit for each motor.</param>
/// <param name="ForcesN">Null for a hand without touch sensors.</param>
internal sealed record HandReading(Pose Pose, int Stalled, double[] CurrentsA, double[]? ForcesN);

/// <summary>Turns a hand's readings into feedback. It does no I/O. One thread gives it readings, and any may ask.</summary>
/// <param name="lastingA">The current that a motor is taken to bear for good. These hands tell no temperature, so heat is reckoned.</param>
/// <param name="mayLackSensors">A digit without them reads zero, so its force is unknown until it has read more.</param>
internal sealed class HandSense(double lastingA, bool mayLackSensors = false)
{
    private const double HeatingS = 30;
    private const double MostHeat = 2;

    /// <summary>A touch sensor never reads quite zero. The least that it has read counts as zero, up to this.</summary>
    private const double MostOffsetN = 1;

    /// <summary>A stall counts once two readings agree on it this well, so that no damaged one can loosen a finger.</summary>
    private const double StillDegrees = 0.5;

    private readonly double[] _heats = new double[Pose.Motors];
    private readonly double[] _offsetsN = [.. Enumerable.Repeat(MostOffsetN, Pose.Motors)];
    private volatile Known? _known;

    /// <summary>Where the fingers are, and a bit for each that is surely stalled there. Null before the first reading.</summary>
    public (Pose Pose, int Stalled)? Present => _known is { } known ? (known.Reading.Pose, known.Stalled) : null;

    public void Take(HandReading reading, TimeSpan at)
    {
        (Known? before, int stalled, var joints) = (_known, 0, new JointFeedback[Pose.Motors]);
        double warming = 1 - Math.Exp(-(at - before?.At ?? default).TotalSeconds / HeatingS);
        for (int motor = 0; motor < Pose.Motors; motor++)
        {
            bool isStill = Math.Abs(reading.Pose[motor] - before?.Reading.Pose[motor] ?? double.NaN) <= StillDegrees;
            stalled |= isStill ? reading.Stalled & before!.Reading.Stalled & (1 << motor) : 0;
            double? currentA = motor < reading.CurrentsA.Length ? reading.CurrentsA[motor] : null;
            double? forceN = motor < reading.ForcesN?.Length ? reading.ForcesN[motor] : null;
            _offsetsN[motor] = Math.Min(_offsetsN[motor], forceN ?? 0);
            forceN = forceN == 0 && mayLackSensors && before?.Joints[motor].ForceN is null ? null : forceN;
            _heats[motor] = Math.Min(
                MostHeat,
                double.Lerp(_heats[motor], Math.Pow((currentA ?? 0) / lastingA, 2), warming)
            );
            joints[motor] = new()
            {
                Position = (float)reading.Pose.ShareOf(motor),
                CurrentA = (float?)currentA,
                ForceN = (float?)(forceN - _offsetsN[motor]),
                Heat = currentA is null ? null : MathF.Round((float)_heats[motor], 2),
                IsStalled = (reading.Stalled & (1 << motor)) != 0,
            };
        }

        _known = new(reading, stalled, joints, at);
    }

    /// <inheritdoc cref="Control.IActuator.Feel"/>
    public Feedback? Feel(TimeSpan now) =>
        _known is { } known
            ? Feedback.Of(Pose.Joints.Zip(known.Joints.Select(told => told with { Age = now - known.At })))
            : null;

    private sealed record Known(HandReading Reading, int Stalled, JointFeedback[] Joints, TimeSpan At);
}
