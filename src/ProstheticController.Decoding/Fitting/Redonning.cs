using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Carries what an earlier profile knew over to a band that has been put on again, perhaps turned.</summary>
/// <remarks>The electrodes are taken to lie evenly round the arm, in order. If they do not, the turn comes out as 0.</remarks>
internal sealed class Redonning
{
    private const int StepsPerElectrode = 8;

    /// <summary>With fewer, any turn fits about as well.</summary>
    private const int LeastSharedClasses = 3;

    // The earlier profile's share in the means and in the covariance.
    private const double MeanShare = 0.3;
    private const double CovarianceShare = 0.5;

    /// <summary>
    /// One repetition cannot show how repetitions differ. How the two wearings differ can, so this much of that is
    /// added to the covariance.
    /// </summary>
    private const double DriftShare = 1;

    private readonly int _channels;
    private readonly (int First, int Second, int Band)[] _subjects;
    private readonly (ChannelSet Then, ChannelSet Now) _unused;
    private readonly (int New, int Old)[] _shared;

    /// <param name="fresh">Fitted on the new trials alone.</param>
    public Redonning(Profile earlier, Profile fresh)
    {
        _channels = earlier.Layout.Channels;
        _subjects = CovarianceFeatures.Subjects(_channels);
        _unused = (ChannelSet.Of(earlier.UnusedChannels), ChannelSet.Of(fresh.UnusedChannels));
        _shared =
        [
            .. fresh
                .Labels.Select((label, index) => (index, Array.IndexOf(earlier.Labels, label)))
                .Where(pair => pair.Item2 >= 0),
        ];
        if (_shared.Length >= LeastSharedClasses)
        {
            float[] seen = Contrasts(
                _shared.Select(pair => Without(_unused.Now, fresh.Covariance.Classes.Means[pair.New]))
            );
            Turn = Enumerable
                .Range(0, _channels * StepsPerElectrode)
                .Select(step => Math.IEEERemainder((double)step / StepsPerElectrode, _channels))
                .MaxBy(turn =>
                    TensorPrimitives.CosineSimilarity(
                        seen,
                        Contrasts(
                            _shared.Select(pair =>
                                Without(
                                    _unused.Now,
                                    Turned(Without(_unused.Then, earlier.Covariance.Classes.Means[pair.Old]), turn)
                                )
                            )
                        )
                    )
                );
        }
    }

    /// <summary>In electrodes: electrode n + Turn now lies where electrode n lay.</summary>
    public double Turn { get; }

    public int WholeTurn => Wrapped((int)Math.Round(Turn));

    /// <summary>Turns classes that are on <see cref="CovarianceFeatures"/>. Where a channel was or is silent, the fresh ones stand in.</summary>
    public Gaussians Turned(Gaussians earlier, Gaussians fresh)
    {
        (int[] below, int[] above, double share) = Sources(Turn);
        bool[] silent =
        [
            .. below.Select(
                (_, i) =>
                    Involves(i, _unused.Now)
                    || Involves(below[i], _unused.Then)
                    || (share > 0 && Involves(above[i], _unused.Then))
            ),
        ];
        float[][] means = [.. earlier.Means.Select(mean => Turned(mean, Turn))];
        foreach ((int now, int old) in _shared)
        {
            means[old] = [.. means[old].Select((value, i) => silent[i] ? fresh.Means[now][i] : value)];
        }

        return Gaussians.From(
            means.Length,
            earlier.Size,
            (label, i) => means[label][i],
            (i, j) =>
                (silent[i], silent[j]) switch
                {
                    (false, false) => double.Lerp(
                        earlier.Between(below[i], below[j]),
                        earlier.Between(above[i], above[j]),
                        share
                    ),
                    (true, true) => fresh.Between(i, j),
                    _ => 0,
                }
        );
    }

    /// <summary>What must be added to the earlier classes, once turned, for their mean to be that of the same fresh ones.</summary>
    public float[] Shift(Gaussians earlier, Gaussians fresh)
    {
        float[][] differences =
        [
            .. _shared.Select(pair =>
                fresh.Means[pair.New].Zip(Turned(earlier.Means[pair.Old], Turn), (now, old) => now - old).ToArray()
            ),
        ];
        return differences.Length == 0 ? new float[fresh.Size] : KMeans.Mean(differences);
    }

    /// <summary>What is common to all classes, such as each electrode's contact, is taken from the new ones alone.</summary>
    public Gaussians Blend(Gaussians fresh, Gaussians earlier)
    {
        if (_shared.Length < 2)
        {
            return fresh;
        }

        float[][] drifts =
        [
            .. Contrasts(
                    _shared.Select(pair =>
                        earlier.Means[pair.Old].Zip(fresh.Means[pair.New], (old, now) => old - now).ToArray()
                    )
                )
                .Chunk(fresh.Size),
        ];
        float[]?[] driftOf =
        [
            .. fresh.Means.Select(
                (_, label) => drifts.ElementAtOrDefault(Array.FindIndex(_shared, pair => pair.New == label))
            ),
        ];
        return Gaussians.From(
            fresh.Means.Length,
            fresh.Size,
            (label, i) => fresh.Means[label][i] + (MeanShare * (driftOf[label]?[i] ?? 0)),
            (i, j) =>
                double.Lerp(fresh.Between(i, j), earlier.Between(i, j), CovarianceShare)
                + (DriftShare * drifts.Average(drift => (double)drift[i] * drift[j]))
        );
    }

    /// <summary>One repetition shows less of what is normal than a whole calibration did.</summary>
    public ElectrodeNorm[] Widen(ElectrodeNorm[] fresh, ElectrodeNorm[] earlier)
    {
        float EarlierLead(int channel, int other)
        {
            (channel, other) = (Wrapped(channel - WholeTurn), Wrapped(other - WholeTurn));
            return _unused.Then.Contains(channel) || _unused.Then.Contains(other)
                ? float.MinValue
                : earlier[channel].Leads[other];
        }

        return
        [
            .. fresh.Select(
                (norm, channel) =>
                    norm with
                    {
                        Leads = [.. norm.Leads.Select((lead, other) => Math.Max(lead, EarlierLead(channel, other)))],
                    }
            ),
        ];
    }

    /// <summary>The vectors less their mean, end to end.</summary>
    private static float[] Contrasts(IEnumerable<float[]> vectors)
    {
        float[][] all = [.. vectors];
        float[] centre = [.. all[0].Select((_, i) => all.Average(vector => vector[i]))];
        return [.. all.SelectMany(vector => vector.Zip(centre, (value, mean) => value - mean))];
    }

    public float[] Turned(float[] features, double turn)
    {
        (int[] below, int[] above, double share) = Sources(turn);
        return [.. below.Zip(above, (a, b) => float.Lerp(features[a], features[b], (float)share))];
    }

    /// <summary>A turn by whole electrodes only reorders the features; any other lies between two such orders.</summary>
    private (int[] Below, int[] Above, double Share) Sources(double turn)
    {
        var places = _subjects.Index().ToDictionary(each => each.Item, each => each.Index);
        int[] Order(int whole) =>
            [
                .. _subjects.Select(subject =>
                {
                    (int a, int b) = (Wrapped(subject.First - whole), Wrapped(subject.Second - whole));
                    return places[(Math.Min(a, b), Math.Max(a, b), subject.Band)];
                }),
            ];

        int below = (int)Math.Floor(turn);
        return (Order(below), Order(below + 1), turn - below);
    }

    private bool Involves(int feature, ChannelSet channels) =>
        channels.Contains(_subjects[feature].First) || channels.Contains(_subjects[feature].Second);

    private float[] Without(ChannelSet channels, float[] features) =>
        [.. features.Select((value, feature) => Involves(feature, channels) ? 0 : value)];

    private int Wrapped(int channel) => ((channel % _channels) + _channels) % _channels;
}
