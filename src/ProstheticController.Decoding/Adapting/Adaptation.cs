using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Moves a profile's classes to where unlabelled contractions put them, within a bound of the calibration.</summary>
internal sealed class Adaptation(
    Profile profile,
    int rest,
    ElectrodeRing ring,
    DriftingClasses logarithm,
    DriftingClasses pairwise
)
{
    /// <summary>Some contractions are taken for the wrong motion, so a class goes only this share of the way.</summary>
    private const float Boldness = 0.8f;

    /// <summary>The bound: the root mean square of a class's shift, in standard deviations of an ordinary drift.</summary>
    private const float FurthestShift = 1.5f;

    // For an unfamiliar wearer alone: what is unsure of the means counts in the covariance, and rest follows the quiet.
    private const double UncertaintyWeight = 1.5;
    private const double RestShare = 0.5;

    // A motion's full effort may fall to this share of the calibration's, and further where that is in doubt.
    private const float LeastEffort = 0.85f;
    private const float LeastDoubtedEffort = 0.7f;

    public Profile Of(WearMemory memory, Interpretation found)
    {
        Placement placement = found.Placement;
        (Gaussians first, _) = Moved(logarithm, excerpt => excerpt.Logarithm, memory, found);
        (Gaussians second, float[] common) = Moved(pairwise, excerpt => excerpt.Pairwise, memory, found);
        return profile with
        {
            Covariance = profile.Covariance with { Classes = first },
            Pairwise = profile.Pairwise with { Classes = second },
            Statistics = profile.Statistics.Placed(placement) with
            {
                Patterns = [.. second.Means.Select((mean, label) => PatternOf(label, mean, placement, memory))],
            },
            Electrodes = [.. profile.Electrodes.Select((_, channel) => NormOf(channel, placement))],
            Idle = profile
                .Idle?.Select(pattern =>
                    ring.Reordered(
                        pairwise.Axes.Shifted(ring.TurnedSharply(pattern, placement.Fraction), common),
                        placement
                    )
                )
                .ToArray(),
            Network = profile.Network is not { } network
                ? null
                : network.Placed(placement, ring.Channels) with
                {
                    UnmovedMeans =
                    [
                        .. profile.Covariance.Classes.Means.Select(mean => ring.Reordered(mean, placement)),
                    ],
                },
        };
    }

    private static float[] Bounded(float[] shift, DriftAxes axes)
    {
        float size = MathF.Sqrt(shift.Select((by, axis) => by * by / (axes.Common[axis] + axes.Own[axis])).Average());
        return [.. shift.Select(by => by * Math.Min(Boldness, FurthestShift / size))];
    }

    private (Gaussians Classes, float[] Common) Moved(
        DriftingClasses classes,
        Func<Excerpt, Half[]> form,
        WearMemory memory,
        Interpretation found
    )
    {
        (Placement placement, DriftAxes axes) = (found.Placement, classes.Axes);
        DriftEstimate drift = classes.Estimate(
            placement,
            memory
                .Contractions.Select(each =>
                    classes.Observe(Excerpt.Floats(form(each)), (double)each.Seconds, placement)
                )
                .Zip(found.Shares)
        );
        float[][] means = [.. profile.Labels.Select((_, label) => classes.MeanOf(label, placement))];
        foreach ((int motion, int label) in classes.Motions.Index())
        {
            means[label] = axes.Shifted(means[label], Bounded(drift.ShiftOf(motion), axes));
        }

        if (memory is { IsUnfamiliar: true, Rest: { } quiet })
        {
            float[] seen = ring.Restored(Excerpt.Floats(form(quiet)), placement);
            TensorPrimitives.Lerp(
                means[rest],
                seen,
                (float)(RestShare * (double)quiet.Seconds / (1 + (double)quiet.Seconds)),
                means[rest]
            );
        }

        Matrix<double> unsure = (memory.IsUnfamiliar ? UncertaintyWeight : 0) * axes.CovarianceOf(drift.Uncertainty());
        Gaussians moved = (classes.Classes with { Means = means }).Widened(unsure);
        return (ring.Reordered(moved, placement), Bounded(drift.Common, axes));
    }

    /// <summary>An electrode is judged by the muscle that it lies over now.</summary>
    private ElectrodeNorm NormOf(int channel, Placement placement)
    {
        ElectrodeNorm norm = profile.Electrodes[placement.SourceOf(channel, ring.Channels)];
        return norm with
        {
            Leads = [.. norm.Leads.Select((_, other) => norm.Leads[placement.SourceOf(other, ring.Channels)])],
        };
    }

    private float[] PatternOf(int label, float[] moved, Placement placement, WearMemory memory)
    {
        float[] calibrated = profile.Statistics.Patterns[label];
        float[] pattern = ring.PatternAfter(calibrated, profile.Pairwise.Classes.Means[label], moved, placement);
        bool isDoubted = memory.IsUnfamiliar || profile.WasCarried(profile.Labels[label]);
        float least =
            label == rest ? 0 : (isDoubted ? LeastDoubtedEffort : LeastEffort) * TensorPrimitives.Norm(calibrated);
        return [.. pattern.Select(level => level * Math.Max(1, least / TensorPrimitives.Norm(pattern)))];
    }
}
