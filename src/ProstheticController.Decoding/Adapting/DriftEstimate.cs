namespace ProstheticController.Decoding.Adapting;

/// <summary>A contraction, with its electrodes in the calibration's order.</summary>
/// <param name="Position">Its features along the <see cref="DriftAxes"/>.</param>
/// <param name="Noise">Their variance there.</param>
internal sealed record Observation(float[] Features, float[] Position, float[] Noise)
{
    /// <summary>The mean squared distance between two contractions, in standard deviations of two of one motion.</summary>
    public float DistanceTo(Observation other)
    {
        float total = 0;
        for (int axis = 0; axis < Position.Length; axis++)
        {
            float off = Position[axis] - other.Position[axis];
            total += off * off / (Noise[axis] + other.Noise[axis]);
        }

        return total / Position.Length;
    }
}

/// <summary>
/// How far each motion has drifted, given some contractions of each. The drift is a part that all motions share and a part
/// of each one's own, so a motion that was not seen follows the others, and one that was seen often follows itself.
/// </summary>
internal sealed class DriftEstimate
{
    private readonly MotionDrift[] _motions;

    // Of the part that all motions share: its variance, and its mean divided by that.
    private readonly float[] _variance;
    private readonly float[] _pull;

    /// <summary>Before any contraction.</summary>
    /// <param name="means">Each motion's, in calibration and along the axes.</param>
    /// <param name="freedoms">Multiplies each motion's own drift.</param>
    public DriftEstimate(DriftAxes axes, float[][] means, float[] freedoms)
    {
        float[] whole = [.. axes.Own.Select(_ => 1f)];
        (_variance, _pull) = (axes.Common, new float[axes.Count]);
        _motions =
        [
            .. means.Zip(freedoms, (mean, freedom) =>
                new MotionDrift(mean, mean, whole, Array.ConvertAll(axes.Own, own => freedom * own))
            ),
        ];
    }

    private DriftEstimate(MotionDrift[] motions, float[] variance, float[] pull) =>
        (_motions, _variance, _pull) = (motions, variance, pull);

    /// <summary>The part that all motions share.</summary>
    public float[] Common => [.. _pull.Zip(_variance, (pull, variance) => pull * variance)];

    /// <summary>After one more contraction of a motion.</summary>
    public DriftEstimate With(Observation seen, int motion)
    {
        (MotionDrift old, int count) = (_motions[motion], _pull.Length);
        MotionDrift now = new(old.Calibrated, new float[count], new float[count], new float[count]);
        DriftEstimate after = new([.. _motions], new float[count], new float[count]);
        after._motions[motion] = now;
        for (int axis = 0; axis < count; axis++)
        {
            (float off, float follows) = (seen.Position[axis] - old.Mean[axis], old.Follows[axis]);
            float precision = 1 / (old.Variance[axis] + seen.Noise[axis]);
            float left = seen.Noise[axis] * precision;
            now.Mean[axis] = old.Mean[axis] + ((1 - left) * off);
            (now.Follows[axis], now.Variance[axis]) = (left * follows, left * old.Variance[axis]);
            after._variance[axis] = _variance[axis] / (1 + (_variance[axis] * follows * follows * precision));
            after._pull[axis] = _pull[axis] + (follows * off * precision);
        }

        return after;
    }

    public float[] ShiftOf(int motion)
    {
        MotionDrift own = _motions[motion];
        return
        [
            .. Common.Select((common, axis) => own.Mean[axis] + (own.Follows[axis] * common) - own.Calibrated[axis]),
        ];
    }

    /// <summary>How a contraction compares with where a motion is expected, as means over the axes.</summary>
    /// <returns>The squared distance in standard deviations, and the logarithm of the variance.</returns>
    public (float Misfit, float Spread) Compare(Observation seen, int motion)
    {
        (MotionDrift own, float squares, double product, double logs) = (_motions[motion], 0, 1, 0);
        for (int axis = 0; axis < _pull.Length; axis++)
        {
            float shared = own.Follows[axis] * _variance[axis];
            float off = seen.Position[axis] - own.Mean[axis] - (shared * _pull[axis]);
            float variance = seen.Noise[axis] + own.Variance[axis] + (shared * own.Follows[axis]);
            squares += off * off / variance;

            // A logarithm for each axis would take most of the time.
            product *= variance;
            (logs, product) = product > 1e200 ? (logs + Math.Log(product), 1) : (logs, product);
        }

        return (squares / _pull.Length, (float)((logs + Math.Log(product)) / _pull.Length));
    }

    /// <summary>A motion lies at <paramref name="Mean"/> + <paramref name="Follows"/> × the shared drift, with this variance.</summary>
    private sealed record MotionDrift(float[] Calibrated, float[] Mean, float[] Follows, float[] Variance);
}
