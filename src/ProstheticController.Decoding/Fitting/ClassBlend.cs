using System.Numerics.Tensors;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Joins an earlier profile's classes with fresh ones. A class that only one of the two has is kept.</summary>
/// <param name="labels">Those of the result, in order.</param>
/// <param name="redone">Labels of which the earlier profile passes nothing on.</param>
internal sealed class ClassBlend(
    Profile earlier,
    Profile fresh,
    Redonning redonning,
    string[] labels,
    IReadOnlyCollection<string> redone
)
{
    /// <summary>The earlier profile's share in rest, and in the means of a network's last layer.</summary>
    private const float EarlierShare = 0.3f;

    /// <summary>People make a single, cued repetition more firmly than the ones that follow it.</summary>
    private const float LaterEffort = 0.88f;

    /// <summary>A feature with this much more variance has next to no say.</summary>
    private const double Ignored = 10;

    public Placement Placement => redonning.Placement;

    private ElectrodeRing Ring => redonning.Ring;

    private bool CarriesAny => labels.Length > fresh.Labels.Length;

    /// <summary>The fresh classes' share in the covariance: half if every motion was recorded, and all if every one was redone.</summary>
    private double FreshShare =>
        labels
            .Where(label => label != Motions.Rest)
            .Average(label =>
                Places(label) switch
                {
                    (_, null) => 0,
                    (null, _) => 1,
                    _ => 0.5,
                }
            );

    /// <summary>For classes on covariance features. The result is in the earlier profile's unit of power.</summary>
    public Gaussians Of(Gaussians old, Gaussians now)
    {
        float[][] drifted = redonning.Drifted(old, now).Means;
        float[][] seen = [.. now.Means.Select(mean => Ring.Amplified(mean, redonning.FreshUnit))];
        bool[] isSilent = [.. Enumerable.Range(0, now.Size).Select(redonning.IsSilent)];
        float[] Heard(float[] mean, float[] otherwise) =>
            [.. mean.Select((value, feature) => isSilent[feature] ? otherwise[feature] : value)];
        float[][] means =
        [
            .. labels.Select(label =>
                Places(label) switch
                {
                    ({ } then, null) => Heard(drifted[then], KMeans.Mean(seen)),
                    ({ } then, { } at) when label == Motions.Rest => Mixed(seen[at], Heard(drifted[then], seen[at])),
                    ({ } then, { } at) => Heard(drifted[then], seen[at]),
                    (_, var at) => seen[at!.Value],
                }
            ),
        ];

        Gaussians placed = Ring.Reordered(old, Placement);
        return Joined(
            means,
            now,
            (i, j) =>
                (isSilent[i], isSilent[j]) switch
                {
                    (false, false) => placed.Between(i, j),
                    (true, true) => now.Between(i, j) + (CarriesAny && i == j ? Ignored : 0),
                    _ => 0,
                },
            Drifts((then, at) => Difference(seen[at], Heard(redonning.Placed(old, then), seen[at]))).Own
        );
    }

    /// <summary>For classes on what enters a network's last layer. Its inputs are put back in order, so these do not turn.</summary>
    public Gaussians OfLastLayer(Gaussians old, Gaussians now)
    {
        (float[]? common, float[][] own) = Drifts((then, at) => Difference(now.Means[at], old.Means[then]));
        float[] Followed(int then) =>
            common is null ? old.Means[then] : [.. old.Means[then].Zip(common, (value, by) => value + by)];
        float[][] means =
        [
            .. labels.Select(label =>
                Places(label) switch
                {
                    ({ } then, null) => Followed(then),
                    ({ } then, { } at) => Mixed(now.Means[at], Followed(then)),
                    (_, var at) => now.Means[at!.Value],
                }
            ),
        ];
        return Joined(means, now, old.Between, own);
    }

    /// <summary>The size of each channel's signal over all the motions, whether they were recorded or not.</summary>
    /// <param name="pairwise">As <see cref="Of"/> gave them.</param>
    /// <param name="isBrief">Each motion was recorded once.</param>
    public ChannelStatistics StatisticsOf(Gaussians pairwise, bool isBrief)
    {
        float[] Heard(float[] levels, float[] otherwise) =>
            [
                .. levels.Select(
                    (level, channel) => redonning.IsSilent(Ring.LevelOf(channel)) ? otherwise[channel] : level
                ),
            ];
        float[] PatternOf(string label, float[] mean) =>
            Places(label) switch
            {
                ({ } then, null) => Heard(
                    Ring.PatternAfter(
                        earlier.Statistics.Patterns[then],
                        earlier.Pairwise.Classes.Means[then],
                        mean,
                        Placement
                    ),
                    KMeans.Mean(fresh.Statistics.Patterns)
                ),
                (_, var at) => Ring.PatternAfter(
                    fresh.Statistics.Patterns[at!.Value],
                    Ring.Amplified(fresh.Pairwise.Classes.Means[at.Value], redonning.FreshUnit),
                    mean,
                    default
                ),
            };

        // A motion that was carried before has been eased already.
        float[] Eased(string label, float[] pattern) =>
            !isBrief || label == Motions.Rest || (Places(label).Now is null && earlier.WasCarried(label))
                ? pattern
                : [.. pattern.Select(level => LaterEffort * level)];

        float[] deviations = Ring.PatternAfter(
            earlier.Statistics.Deviations,
            KMeans.Mean(earlier.Pairwise.Classes.Means),
            KMeans.Mean(pairwise.Means[..earlier.Labels.Length]),
            Placement
        );
        return fresh.Statistics with
        {
            Deviations = CarriesAny ? Heard(deviations, fresh.Statistics.Deviations) : fresh.Statistics.Deviations,
            Patterns = [.. labels.Zip(pairwise.Means, (label, mean) => Eased(label, PatternOf(label, mean)))],
        };
    }

    private static float[] Difference(float[] now, float[] then) => [.. now.Zip(then, (a, b) => a - b)];

    private static float[] Mixed(float[] now, float[] then)
    {
        float[] mixed = new float[now.Length];
        TensorPrimitives.Lerp(now, then, EarlierShare, mixed);
        return mixed;
    }

    /// <summary>A label's class in each profile, if that has it and it counts.</summary>
    private (int? Then, int? Now) Places(string label)
    {
        static int? In(Profile profile, string label) =>
            Array.IndexOf(profile.Labels, label) is >= 0 and int at ? at : null;
        int? now = In(fresh, label);
        return (now is not null && redone.Contains(label) ? null : In(earlier, label), now);
    }

    /// <summary>How the motions that both profiles have differ: on average, and each one beyond that.</summary>
    private (float[]? Common, float[][] Own) Drifts(Func<int, int, float[]> difference)
    {
        float[][] all =
        [
            .. redonning.Witnesses.Select(Places).Select(places => difference(places.Then!.Value, places.Now!.Value)),
        ];
        float[]? common = all.Length == 0 ? null : KMeans.Mean(all);
        return (common, [.. all.Select(drift => Difference(drift, common!))]);
    }

    /// <summary>One sitting cannot show how sittings differ. The drifts can, so they count in the covariance.</summary>
    private Gaussians Joined(float[][] means, Gaussians now, Func<int, int, double> old, float[][] drifts)
    {
        double share = FreshShare;
        return Gaussians.From(
            means.Length,
            now.Size,
            (label, i) => means[label][i],
            (i, j) =>
                double.Lerp(old(i, j), now.Between(i, j), share)
                + (drifts.Sum(drift => (double)drift[i] * drift[j]) / (labels.Length - 1))
        );
    }
}
