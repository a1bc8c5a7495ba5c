namespace ProstheticController.Decoding.Adapting;

/// <summary>A contraction, with its electrodes in the calibration's order.</summary>
/// <param name="Position">Its features along the <see cref="DriftAxes"/>.</param>
/// <param name="Noise">Their variance there.</param>
internal sealed record Observation(float[] Features, float[] Position, float[] Noise);

/// <summary>
/// How far each motion has drifted, given some contractions. The drift is a part that all motions share and a part of
/// each one's own, so a motion that was not seen follows the others, and one that was seen often follows itself.
/// </summary>
internal sealed class DriftEstimate
{
    private readonly float[][] _means;
    private readonly float[][] _own;
    private readonly float[][] _precisions;
    private readonly float[][] _sums;
    private readonly float[] _commonVariance;

    /// <param name="means">Each motion's, in calibration and along the axes.</param>
    /// <param name="freedoms">Multiplies each motion's own drift.</param>
    /// <param name="seen">Each contraction, with how far it counts as each motion, from 0 to 1.</param>
    public DriftEstimate(
        DriftAxes axes,
        float[][] means,
        float[] freedoms,
        IEnumerable<(Observation Seen, float[] Shares)> seen
    )
    {
        float[][] Zeros() => [.. means.Select(_ => new float[axes.Count])];
        (_means, _precisions, _sums) = (means, Zeros(), Zeros());
        _own = [.. freedoms.Select(freedom => axes.Own.Select(own => freedom * own).ToArray())];
        foreach (((_, float[] position, float[] noise), float[] shares) in seen)
        {
            for (int motion = 0; motion < means.Length; motion++)
            {
                for (int axis = 0; axis < axes.Count; axis++)
                {
                    _precisions[motion][axis] += shares[motion] / noise[axis];
                    _sums[motion][axis] += shares[motion] / noise[axis] * (position[axis] - means[motion][axis]);
                }
            }
        }

        (Common, _commonVariance) = (new float[axes.Count], new float[axes.Count]);
        for (int axis = 0; axis < axes.Count; axis++)
        {
            (float precision, float sum) = (1 / axes.Common[axis], 0);
            for (int motion = 0; motion < means.Length; motion++)
            {
                precision += Unknown(motion, axis) * _precisions[motion][axis];
                sum += Unknown(motion, axis) * _sums[motion][axis];
            }

            (Common[axis], _commonVariance[axis]) = (sum / precision, 1 / precision);
        }
    }

    /// <summary>The part that all motions share.</summary>
    public float[] Common { get; }

    public float[] ShiftOf(int motion) =>
        [
            .. Common.Select(
                (common, axis) => Unknown(motion, axis) * (common + (_own[motion][axis] * _sums[motion][axis]))
            ),
        ];

    /// <summary>The variance that is left in the motions' shifts, on average.</summary>
    public float[] Uncertainty() =>
        [
            .. _commonVariance.Select(
                (common, axis) =>
                    Enumerable
                        .Range(0, _means.Length)
                        .Average(motion =>
                            Unknown(motion, axis) * (_own[motion][axis] + (Unknown(motion, axis) * common))
                        )
            ),
        ];

    /// <summary>The mean squared distance, in standard deviations, of a contraction from where a motion is expected.</summary>
    /// <param name="share">How far the contraction itself counted as that motion. That is taken out, so that it cannot vouch for itself.</param>
    public float Misfit(Observation seen, int motion, float share = 0)
    {
        float total = 0;
        for (int axis = 0; axis < Common.Length; axis++)
        {
            (float off, float weight) = (seen.Position[axis] - _means[motion][axis], share / seen.Noise[axis]);
            float others = Math.Max(0, _precisions[motion][axis] - weight);
            float variance = _own[motion][axis] / (1 + (others * _own[motion][axis]));
            float error =
                off - Common[axis] - (variance * (_sums[motion][axis] - (weight * off) - (others * Common[axis])));
            total += error * error / (seen.Noise[axis] + variance + _commonVariance[axis]);
        }

        return total / Common.Length;
    }

    /// <summary>The share of a motion's own drift that its contractions leave open.</summary>
    private float Unknown(int motion, int axis) => 1 / (1 + (_precisions[motion][axis] * _own[motion][axis]));
}
