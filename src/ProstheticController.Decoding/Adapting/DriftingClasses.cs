using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>One of a profile's two sets of classes, and what it takes to compare contractions with them under any placement.</summary>
internal sealed class DriftingClasses
{
    /// <summary>A motion that the last check-in left out has had two wearings to drift in.</summary>
    private const float CarriedFreedom = 2;

    /// <summary>In log likelihood, for each unit of squared distance.</summary>
    private const float ResemblanceWeight = 0.1f;

    private readonly ElectrodeRing _ring;
    private readonly bool[] _isCarried;
    private readonly Dictionary<double, (float[][] Features, DriftEstimate Drift)> _means = [];

    public DriftingClasses(Profile profile, Gaussians classes, int? rest, ElectrodeRing ring, UsualDrift usual)
    {
        (Classes, _ring, Axes) = (classes, ring, new(classes, rest, ring, usual));
        Motions = [.. Enumerable.Range(0, classes.Means.Length).Where(label => label != rest)];
        _isCarried = [.. profile.Labels.Select(profile.WasCarried)];
    }

    private DriftingClasses(DriftingClasses other, Gaussians classes) =>
        (Classes, _ring, Axes, Motions, _isCarried) = (
            classes,
            other._ring,
            other.Axes,
            other.Motions,
            other._isCarried
        );

    public Gaussians Classes { get; }

    public DriftAxes Axes { get; }

    /// <summary>The label of each motion: every class but rest.</summary>
    public int[] Motions { get; }

    /// <summary>Other classes, which drift along the same axes.</summary>
    public DriftingClasses WithMeans(float[][] means) => new(this, Classes with { Means = means });

    /// <summary>A class's mean, turned by the placement's fraction but still in the calibration's order.</summary>
    public float[] MeanOf(int label, Placement placement) =>
        _isCarried[label]
            ? _ring.TurnedSharply(Classes.Means[label], placement.Fraction)
            : _ring.Turned(Classes.Means[label], placement.Fraction);

    public Observation Observe(float[] features, double seconds, Placement placement)
    {
        float[] restored = _ring.Restored(features, placement);
        return new(restored, Axes.Onto(restored), Axes.NoiseOf(seconds));
    }

    /// <summary>
    /// A plain measure of how like a motion a contraction is, at any effort, as a log likelihood. The axes forgive the
    /// large changes that drift can make, and a wrong placement makes those too, so placements are also judged by this.
    /// </summary>
    public float Resemblance(Observation seen, int motion, Placement placement)
    {
        (float[] mean, float squares, float gain, int levels) = (MeansUnder(placement).Features[motion], 0, 0, 0);
        for (int feature = 0; feature < mean.Length; feature++)
        {
            float off = seen.Features[feature] - mean[feature];
            squares += off * off;
            (gain, levels) = _ring.IsLevel(feature) ? (gain + off, levels + 1) : (gain, levels);
        }

        return -ResemblanceWeight * (squares - (gain * gain / levels));
    }

    /// <summary>Before any contraction. Those that follow must be observed under the same whole placement.</summary>
    public DriftEstimate Estimate(Placement placement) => MeansUnder(placement).Drift;

    private (float[][] Features, DriftEstimate Drift) MeansUnder(Placement placement)
    {
        double fraction = Math.Round(placement.Fraction, 6);
        if (!_means.TryGetValue(fraction, out (float[][], DriftEstimate) known))
        {
            float[][] means = [.. Motions.Select(label => MeanOf(label, placement))];
            float[] freedoms = [.. Motions.Select(label => _isCarried[label] ? CarriedFreedom : 1)];
            _means[fraction] = known = (means, new(Axes, [.. means.Select(Axes.Onto)], freedoms));
        }

        return known;
    }
}
