using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>One of a profile's two sets of classes, and what it takes to compare contractions with them under any placement.</summary>
internal sealed class DriftingClasses
{
    /// <summary>A motion that the last check-in left out has had two wearings to drift in.</summary>
    private const float CarriedFreedom = 2;

    private readonly ElectrodeRing _ring;
    private readonly bool[] _isCarried;
    private readonly Dictionary<double, float[][]> _means = [];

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

    public Observation Observe(float[] features, double seconds, Placement placement) =>
        new(Axes.Onto(_ring.Restored(features, placement)), Axes.NoiseOf(seconds));

    /// <param name="seen">Observed under the same whole placement.</param>
    public DriftEstimate Estimate(Placement placement, IEnumerable<(Observation Seen, float[] Shares)> seen)
    {
        if (!_means.TryGetValue(placement.Fraction, out float[][]? means))
        {
            _means[placement.Fraction] = means = [.. Motions.Select(label => Axes.Onto(MeanOf(label, placement)))];
        }

        return new(Axes, means, [.. Motions.Select(label => _isCarried[label] ? CarriedFreedom : 1)], seen);
    }
}
