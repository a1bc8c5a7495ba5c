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
    private const double DriftShare = 0.3;

    private readonly int _channels;
    private readonly (int New, int Old)[] _shared;

    /// <param name="fresh">The new trials' classes, on the features of <see cref="Profile.Covariance"/>.</param>
    public Redonning(Profile earlier, string[] labels, Gaussians fresh)
    {
        _channels = earlier.Layout.Channels;
        _shared =
        [
            .. labels
                .Select((label, index) => (index, Array.IndexOf(earlier.Labels, label)))
                .Where(pair => pair.Item2 >= 0),
        ];
        if (_shared.Length >= LeastSharedClasses)
        {
            float[] seen = Contrasts(_shared.Select(pair => fresh.Means[pair.New]));
            Turn = Enumerable
                .Range(0, _channels * StepsPerElectrode)
                .Select(step => Math.IEEERemainder((double)step / StepsPerElectrode, _channels))
                .MaxBy(turn =>
                    TensorPrimitives.CosineSimilarity(
                        seen,
                        Contrasts(_shared.Select(pair => Turned(earlier.Covariance.Classes.Means[pair.Old], turn)))
                    )
                );
        }
    }

    /// <summary>In electrodes: electrode n + Turn now lies where electrode n lay.</summary>
    public double Turn { get; }

    public int WholeTurn => Wrapped((int)Math.Round(Turn));

    /// <summary>Turns classes that are on <see cref="CovarianceFeatures"/>.</summary>
    public Gaussians Turned(Gaussians earlier)
    {
        (int[] below, int[] above, double share) = Sources(Turn);
        float[][] means = [.. earlier.Means.Select(mean => Turned(mean, Turn))];
        return Gaussians.From(
            means.Length,
            earlier.Size,
            (label, i) => means[label][i],
            (i, j) => double.Lerp(earlier.Between(below[i], below[j]), earlier.Between(above[i], above[j]), share)
        );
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
    public ElectrodeNorm[] Widen(ElectrodeNorm[] fresh, ElectrodeNorm[] earlier) =>
        [
            .. fresh.Select(
                (norm, channel) =>
                    norm with
                    {
                        Leads =
                        [
                            .. norm.Leads.Select(
                                (lead, other) =>
                                    Math.Max(
                                        lead,
                                        earlier[Wrapped(channel - WholeTurn)].Leads[Wrapped(other - WholeTurn)]
                                    )
                            ),
                        ],
                    }
            ),
        ];

    /// <summary>The vectors less their mean, end to end.</summary>
    private static float[] Contrasts(IEnumerable<float[]> vectors)
    {
        float[][] all = [.. vectors];
        float[] centre = [.. all[0].Select((_, i) => all.Average(vector => vector[i]))];
        return [.. all.SelectMany(vector => vector.Zip(centre, (value, mean) => value - mean))];
    }

    private float[] Turned(float[] features, double turn)
    {
        (int[] below, int[] above, double share) = Sources(turn);
        return [.. below.Zip(above, (a, b) => float.Lerp(features[a], features[b], (float)share))];
    }

    /// <summary>A turn by whole electrodes only reorders the features; any other lies between two such orders.</summary>
    private (int[] Below, int[] Above, double Share) Sources(double turn)
    {
        (int First, int Second, int Band)[] subjects = CovarianceFeatures.Subjects(_channels);
        var places = subjects.Index().ToDictionary(each => each.Item, each => each.Index);
        int[] Order(int whole) =>
            [
                .. subjects.Select(subject =>
                {
                    (int a, int b) = (Wrapped(subject.First - whole), Wrapped(subject.Second - whole));
                    return places[(Math.Min(a, b), Math.Max(a, b), subject.Band)];
                }),
            ];

        int below = (int)Math.Floor(turn);
        return (Order(below), Order(below + 1), turn - below);
    }

    private int Wrapped(int channel) => ((channel % _channels) + _channels) % _channels;
}
