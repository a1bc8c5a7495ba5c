using MathNet.Numerics.Statistics;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>Learns how the repetitions of whole motions differ, and so how far from them a meant one may lie.</summary>
internal static class SpreadFit
{
    public const int MostIdleExamples = 128;

    /// <summary>There are about as many repetitions as traits, so half of the covariance is of a simpler form.</summary>
    private const double Shrinkage = 0.5;

    // Deviations that are added to the measured ones, since motions differ more in wear than in one sitting.
    private const double ElectrodeDeviation = 0.05;
    private const double EffortDeviation = 0.1;
    private const double DurationDeviation = 0.1;
    private const double CorrelationDeviation = 0.04;

    /// <summary>A motion may lie this many times as far from its mean as the median held-out repetition.</summary>
    private const double Leeway = 1.8;

    // That median is near 1 if the covariance is right. Very few or very even repetitions must not move it far.
    private const double LeastMedian = 0.8;
    private const double MostMedian = 1.3;

    /// <param name="labels">The model's, each of which the set must have.</param>
    public static MotionSpread Of(MotionSet set, string[] labels, float[] scales)
    {
        int channels = scales.Length;
        (var image, var traits) = (new MotionImage(channels, scales, null), new MotionTraits(scales));
        double[] Measure(AmplitudeTicks amplitudes, Segment segment)
        {
            image.Draw(amplitudes, segment, set.Unused);
            traits.Measure(amplitudes, Segmenter.LoudPart(amplitudes, segment, set.Levels), image, set.Unused);
            return [.. traits.Values];
        }

        Repetition[] all =
        [
            .. set.Motions.Select(motion => new Repetition(
                Measure(motion.Amplitudes, motion.Segment),
                Array.IndexOf(labels, set.Labels[motion.Label]),
                motion.Fold
            )),
        ];
        double median = all.GroupBy(each => each.Fold)
            .SelectMany(fold =>
            {
                (float[][] means, float[][] covariance) = Solve(
                    [.. all.Where(each => each.Fold != fold.Key)],
                    channels
                );
                var distance = new TraitDistance(covariance);
                return fold.Select(each => distance.From(each.Traits).To(means[each.Label]));
            })
            .Median();

        (float[][] means, float[][] covariance) = Solve(all, channels);
        var distance = new TraitDistance(covariance);

        // The idle contractions that are most like a taught motion are the ones worth keeping.
        IEnumerable<float[]> idle = set
            .Idle.Select(each => Measure(each.Amplitudes, each.Segment))
            .OrderBy(example => means.Min(distance.From(example).To))
            .Take(MostIdleExamples)
            .Select(Stored);
        return new(means, covariance, (float)(Leeway * Math.Clamp(median, LeastMedian, MostMedian)), [.. idle]);
    }

    public static bool IsSound(MotionSpread spread, int labels, int channels)
    {
        int count = MotionTraits.CountFor(channels);
        return spread is { Limit: > 0 and < float.PositiveInfinity, Idle.Length: <= MostIdleExamples }
            && ProfileCheck.IsMatrix(spread.Means, labels, count)
            && ProfileCheck.IsMatrix(spread.Idle, spread.Idle.Length, count)
            && ProfileCheck.IsMatrix(spread.Covariance, count, count)
            && double.IsFinite(new TraitDistance(spread.Covariance).From(new double[count]).To(spread.Means[0]));
    }

    /// <summary>Ten repetitions cannot show one motion's own covariance, so all the motions share one.</summary>
    private static (float[][] Means, float[][] Covariance) Solve(Repetition[] repetitions, int channels)
    {
        (int count, int duration) = (MotionTraits.CountFor(channels), MotionTraits.DurationAt(channels));
        T[] Each<T>(Func<int, T> value) => [.. Enumerable.Range(0, count).Select(value)];

        double[][] means =
        [
            .. repetitions
                .GroupBy(each => each.Label)
                .OrderBy(own => own.Key)
                .Select(own => Each(trait => own.Average(each => each.Traits[trait]))),
        ];
        float[][] residuals =
        [
            .. repetitions.Select(each => Stored(Each(trait => each.Traits[trait] - means[each.Label][trait]))),
        ];
        double Pooled(Func<float[], double> product) =>
            residuals.Sum(product) / Math.Max(1, repetitions.Length - means.Length);

        // In the simpler form, effort lifts all the levels together, and the rest of each trait varies by itself.
        static double Effort(float[] residual, int levels) => residual.Take(levels).Average();
        double effort = Pooled(residual => Math.Pow(Effort(residual, duration), 2));
        double Covariance(int row, int column)
        {
            double covariance = (1 - Shrinkage) * Pooled(residual => (double)residual[row] * residual[column]);
            if (row < duration && column < duration)
            {
                covariance += (Shrinkage * effort) + (EffortDeviation * EffortDeviation);
            }

            if (row == column)
            {
                double own = Pooled(residual =>
                    Math.Pow(residual[row] - (row < duration ? Effort(residual, duration) : 0), 2)
                );
                double added =
                    row < duration ? ElectrodeDeviation
                    : row == duration ? DurationDeviation
                    : CorrelationDeviation;
                covariance += (Shrinkage * own) + (added * added);
            }

            return covariance;
        }

        return ([.. means.Select(Stored)], Each(row => Each(column => (float)Covariance(row, column))));
    }

    /// <summary>The traits of an unused channel are never compared, and JSON has no NaN.</summary>
    private static float[] Stored(double[] traits) =>
        [.. traits.Select(trait => double.IsNaN(trait) ? 0 : (float)trait)];

    private sealed record Repetition(double[] Traits, int Label, int Fold);
}
