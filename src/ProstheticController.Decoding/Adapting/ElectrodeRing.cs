using System.Numerics;
using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Moves a profile's features round the arm. The electrodes are taken to lie evenly round it, in order.</summary>
internal sealed class ElectrodeRing
{
    private readonly Dictionary<(int First, int Second, int Band), int> _features;
    private readonly Dictionary<Placement, int[]> _sources = [];

    private readonly Dictionary<(float[][], Placement), Gaussians> _reordered = [];

    /// <summary>For a ring of only some features, their places among all of them.</summary>
    private readonly int[] _picked = [];

    /// <summary>What the features add to a level.</summary>
    private readonly float _floor;

    public ElectrodeRing(Profile profile)
        : this(profile.Layout, profile.FrontEnd) { }

    public ElectrodeRing(SensorLayout layout, FrontEndSettings frontEnd)
    {
        (Channels, SignalKind, _floor) = (layout.Channels, frontEnd.KindAt(layout), frontEnd.Envelope?.Floor ?? 0);
        Subjects = SignalKind.Subjects(Channels);
        _features = Subjects.Index().ToDictionary(each => each.Item, each => each.Index);
    }

    private ElectrodeRing(ElectrodeRing whole, int[] picked)
    {
        (Channels, SignalKind, _floor, _picked) = (whole.Channels, whole.SignalKind, whole._floor, picked);
        Subjects = [.. picked.Select(feature => whole.Subjects[feature])];
        _features = Subjects.Index().ToDictionary(each => each.Item, each => each.Index);
    }

    public SignalKind SignalKind { get; }

    public int Channels { get; }

    /// <inheritdoc cref="CovarianceFeatures.Subjects"/>
    public (int First, int Second, int Band)[] Subjects { get; }

    /// <summary>
    /// The ring of each electrode's power and its correlations with the next two. They tell motions apart from one day to the
    /// next as well as all the features do, and their number grows only as the electrodes' does.
    /// </summary>
    public ElectrodeRing Near() =>
        new(
            this,
            [
                .. from feature in Enumerable.Range(0, Subjects.Length)
                let subject = Subjects[feature]
                where subject.Band < 0 && Math.Abs(Math.IEEERemainder(subject.First - subject.Second, Channels)) <= 2
                select feature,
            ]
        );

    /// <summary>Takes this ring's features out of all of them.</summary>
    public float[] Pick<T>(T[] all)
        where T : INumberBase<T> => Array.ConvertAll(_picked, feature => float.CreateTruncating(all[feature]));

    /// <inheritdoc cref="Pick{T}(T[])"/>
    public Gaussians Pick(Gaussians all) =>
        Gaussians.From(
            all.Means.Length,
            _picked.Length,
            (label, i) => all.Means[label][_picked[i]],
            (i, j) => all.Between(_picked[i], _picked[j])
        );

    /// <summary>The feature is the logarithm of a power, and so rises with the gain.</summary>
    public bool IsLevel(int feature) => Subjects[feature].First == Subjects[feature].Second;

    /// <summary>The feature that is a channel's log variance.</summary>
    public int LevelOf(int channel) => _features[(channel, channel, -1)];

    public bool Involves(int feature, ChannelSet channels) =>
        channels.Contains(Subjects[feature].First) || channels.Contains(Subjects[feature].Second);

    /// <summary>What the features would be if the signal's power were this many times as large.</summary>
    public float[] Amplified(float[] features, double gain) =>
        [.. features.Select((value, feature) => IsLevel(feature) ? (float)(value + Math.Log(gain)) : value)];

    /// <summary>For each feature, the calibration's one that it stands for under the nearest whole placement.</summary>
    public int[] Sources(Placement placement) =>
        _sources.TryGetValue(placement.Whole, out int[]? known)
            ? known
            : _sources[placement.Whole] = [
                .. Subjects.Select(subject =>
                {
                    (int a, int b) = (
                        placement.SourceOf(subject.First, Channels),
                        placement.SourceOf(subject.Second, Channels)
                    );
                    return _features[(Math.Min(a, b), Math.Max(a, b), subject.Band)];
                }),
            ];

    /// <summary>Puts features from the calibration's order into that of the nearest whole placement.</summary>
    public float[] Reordered(float[] features, Placement placement) =>
        Array.ConvertAll(Sources(placement), source => features[source]);

    /// <summary>Undoes <see cref="Reordered(float[], Placement)"/>.</summary>
    public float[] Restored(float[] features, Placement placement)
    {
        float[] restored = new float[features.Length];
        int[] sources = Sources(placement);
        for (int feature = 0; feature < sources.Length; feature++)
        {
            restored[sources[feature]] = features[feature];
        }

        return restored;
    }

    /// <summary>The same classes and placement give the same covariance, so that it need be inverted only once.</summary>
    public Gaussians Reordered(Gaussians classes, Placement placement)
    {
        if (placement.Whole == default)
        {
            return classes;
        }

        if (!_reordered.TryGetValue((classes.Covariance, placement.Whole), out Gaussians? known))
        {
            _reordered[(classes.Covariance, placement.Whole)] = known = classes.Reordered(Sources(placement));
        }

        return known with
        {
            Means = [.. classes.Means.Select(mean => Reordered(mean, placement))],
        };
    }

    /// <summary>What becomes of a class's pattern of levels when its pairwise mean moves, and the band with it.</summary>
    public float[] PatternAfter(float[] pattern, float[] mean, float[] moved, Placement placement) =>
        [
            .. from channel in Enumerable.Range(0, Channels)
            let source = placement.SourceOf(channel, Channels)
            let gain = MathF.Exp((moved[LevelOf(channel)] - mean[LevelOf(source)]) / 2)
            select Math.Max(0, ((pattern[source] + _floor) * gain) - _floor),
        ];

    /// <summary>Turns features by up to one electrode, by mixing neighbours. That blurs them a little, which helps a guess.</summary>
    public float[] Turned(float[] features, double fraction)
    {
        float[] turned = Reordered(features, new Placement(Math.Sign(fraction)));
        TensorPrimitives.Lerp(features, turned, (float)Math.Abs(fraction), turned);
        return turned;
    }

    /// <summary>Turns them by trigonometric interpolation, which does not blur, and so can be repeated every morning.</summary>
    public float[] TurnedSharply(float[] features, double fraction)
    {
        float[] turned = new float[features.Length];
        for (int whole = 0; whole < Channels; whole++)
        {
            // A wave that alternates from one electrode to the next has no phase to shift, so it is kept as it is.
            double weight = 1 + (Channels % 2 == 0 ? Math.Cos(Math.PI * whole) : 0);
            for (int waves = 1; 2 * waves < Channels; waves++)
            {
                weight += 2 * Math.Cos(Math.Tau * waves * (whole - fraction) / Channels);
            }

            TensorPrimitives.MultiplyAdd(Reordered(features, new(whole)), (float)(weight / Channels), turned, turned);
        }

        return turned;
    }
}
