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
    private readonly Dictionary<double, (float[][] Features, float[][] OnAxes)> _means = [];

    /// <inheritdoc cref="DriftAxes(Gaussians, int?, ElectrodeRing, double)"/>
    public DriftingClasses(Profile profile, Gaussians classes, int? rest, ElectrodeRing ring, double ownShare)
    {
        (Classes, _ring, Axes) = (classes, ring, new(classes, rest, ring, ownShare));
        Motions = [.. Enumerable.Range(0, classes.Means.Length).Where(label => label != rest)];
        _isCarried = [.. profile.Labels.Select(profile.WasCarried)];
    }

    public Gaussians Classes { get; }

    public DriftAxes Axes { get; }

    /// <summary>The label of each motion: every class but rest.</summary>
    public int[] Motions { get; }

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

    /// <param name="seen">Observed under the same whole placement.</param>
    public DriftEstimate Estimate(Placement placement, IEnumerable<(Observation Seen, float[] Shares)> seen) =>
        new(
            Axes,
            MeansUnder(placement).OnAxes,
            [.. Motions.Select(label => _isCarried[label] ? CarriedFreedom : 1)],
            seen
        );

    private (float[][] Features, float[][] OnAxes) MeansUnder(Placement placement)
    {
        if (!_means.TryGetValue(placement.Fraction, out (float[][], float[][]) known))
        {
            float[][] means = [.. Motions.Select(label => MeanOf(label, placement))];
            _means[placement.Fraction] = known = (means, [.. means.Select(Axes.Onto)]);
        }

        return known;
    }
}
