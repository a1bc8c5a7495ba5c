using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Finds from labelled motions how a band sits now, and how the motions have drifted since an earlier profile.</summary>
/// <remarks>If the electrodes do not lie in a ring, no other placement fits better, and the band counts as unmoved.</remarks>
internal sealed class Redonning
{
    private const int StepsPerElectrode = 8;

    // With fewer, any placement fits about as well.
    private const int LeastMotions = 2;
    private const int LeastChannels = 3;

    /// <summary>The features are far from independent, so their log likelihood counts only this much.</summary>
    private const double Trust = 0.15;

    /// <summary>Repetitions in one sitting share their errors, so a motion's recording counts as one of this length.</summary>
    private const double RecordedS = 5;

    /// <summary>Chance alone puts half of the other motions nearer, and the best of many placements somewhat fewer.</summary>
    private const double MostShareNearer = 0.2;

    private readonly Profile _earlier;
    private readonly Profile _fresh;
    private readonly Dictionary<Gaussians, DriftingClasses> _drifting = [];

    /// <param name="fresh">Fitted on the new trials alone.</param>
    /// <param name="redone">Labels that may now be made in another way. They show the placement only if too few others do.</param>
    public Redonning(Profile earlier, Profile fresh, IReadOnlyCollection<string>? redone = null)
    {
        (_earlier, _fresh, Ring) = (earlier, fresh, new(earlier));
        Rest = WindowSchemeModel.Of(earlier).RestClass(earlier);
        string[] shared = [.. earlier.Labels.Where((_, label) => label != Rest).Intersect(fresh.Labels)];
        Witnesses = [.. shared.Except(redone ?? [])];
        string[] telling = Witnesses.Length >= LeastMotions ? Witnesses : shared;

        // Mixing neighbours would spread a silent channel over the others.
        bool allWork = earlier.UnusedChannels.Length + fresh.UnusedChannels.Length == 0;
        IEnumerable<Placement> placements =
            telling.Length >= LeastMotions && Ring.Channels >= LeastChannels
                ? Placement.All(Ring.Channels, allWork ? StepsPerElectrode : 1)
                : [default];
        Placement = placements.MaxBy(placement => LogOddsOf(placement, telling));
    }

    public ElectrodeRing Ring { get; }

    /// <summary>The earlier profile's class for rest.</summary>
    public int? Rest { get; }

    /// <summary>The motions of both profiles that show the drift.</summary>
    public string[] Witnesses { get; }

    public Placement Placement { get; }

    /// <summary>The fresh profile's features have another unit of power: this many of the earlier one's.</summary>
    public double FreshUnit => _fresh.Statistics.TypicalPower() / _earlier.Statistics.TypicalPower();

    /// <summary>Even under the best placement, a motion is nearer to many other earlier ones than to its own.</summary>
    public bool AreStrangers()
    {
        DriftingClasses classes = Drifting(_earlier.Covariance.Classes);
        DriftEstimate none = classes.Estimate(Placement);
        double ShareNearer(Observation seen, int own) =>
            Enumerable
                .Range(0, classes.Motions.Length)
                .Count(other => none.Compare(seen, other).Misfit < none.Compare(seen, own).Misfit)
            / Math.Max(1.0, classes.Motions.Length - 1);
        return Seen(classes, _fresh.Covariance.Classes, Placement, Witnesses)
                .Sum(each => ShareNearer(each.Seen, each.Motion))
            > MostShareNearer * Witnesses.Length;
    }

    public string Describe() =>
        Placement switch
        {
            { IsMirrored: true } => "the band is upside down, compared with the earlier profile",
            { Turn: 0 } => "the band has not turned (0°) since the earlier profile",
            { Turn: var turn } =>
                $"the band has turned by {Math.Abs(turn):0.#} electrodes ({360 * turn / Ring.Channels:0}°) since the earlier profile",
        };

    /// <summary>The feature, as the band sits now, is about a channel that is silent or was.</summary>
    public bool IsSilent(int feature) => IsSilent(feature, Placement);

    /// <summary>An earlier class's mean, in its own unit, where the band sits now but without any drift.</summary>
    public float[] Placed(Gaussians earlier, int label) =>
        Ring.Reordered(Drifting(earlier).MeanOf(label, Placement), Placement);

    /// <summary>Where the earlier means are now, in their own unit, and a way to move other patterns along with them.</summary>
    /// <param name="fresh">On the same features as <paramref name="earlier"/>.</param>
    public (float[][] Means, Func<float[], float[]> Follow) Drifted(Gaussians earlier, Gaussians fresh)
    {
        DriftingClasses classes = Drifting(earlier);
        DriftEstimate drift = Seen(classes, fresh, Placement, Witnesses)
            .Aggregate(classes.Estimate(Placement), (known, each) => known.With(each.Seen, each.Motion));
        float[] Moved(float[] turned, float[] shift) => Ring.Reordered(classes.Axes.Shifted(turned, shift), Placement);
        return (
            [
                .. earlier.Means.Select(
                    (_, label) =>
                        label == Rest
                            ? Placed(earlier, label)
                            : Moved(
                                classes.MeanOf(label, Placement),
                                drift.ShiftOf(Array.IndexOf(classes.Motions, label))
                            )
                ),
            ],
            pattern => Moved(Ring.TurnedSharply(pattern, Placement.Fraction), drift.Common)
        );
    }

    private DriftingClasses Drifting(Gaussians earlier) =>
        _drifting.TryGetValue(earlier, out DriftingClasses? known)
            ? known
            : _drifting[earlier] = new(_earlier, earlier, Rest, Ring, UsualDrift.OfHolds(Ring.SignalKind));

    private double LogOddsOf(Placement placement, string[] motions)
    {
        DriftingClasses classes = Drifting(_earlier.Covariance.Classes);
        DriftEstimate none = classes.Estimate(placement);
        double logOdds = placement.LogOdds;
        foreach ((Observation seen, int motion) in Seen(classes, _fresh.Covariance.Classes, placement, motions))
        {
            logOdds +=
                classes.Resemblance(seen, motion, placement)
                - (Trust * none.Compare(seen, motion).Misfit * classes.Axes.Count / 2);
        }

        return logOdds;
    }

    /// <summary>A silent channel shows no drift.</summary>
    private IEnumerable<(Observation Seen, int Motion)> Seen(
        DriftingClasses classes,
        Gaussians fresh,
        Placement placement,
        string[] motions
    ) =>
        from motion in motions
        let label = Array.IndexOf(_earlier.Labels, motion)
        let expected = Ring.Reordered(classes.Classes.Means[label], placement)
        let found = Ring.Amplified(fresh.Means[Array.IndexOf(_fresh.Labels, motion)], FreshUnit)
        select (
            classes.Observe(
                [.. found.Select((value, feature) => IsSilent(feature, placement) ? expected[feature] : value)],
                RecordedS,
                placement
            ),
            Array.IndexOf(classes.Motions, label)
        );

    private bool IsSilent(int feature, Placement placement) =>
        Ring.Involves(feature, ChannelSet.Of(_fresh.UnusedChannels))
        || Ring.Involves(Ring.Sources(placement)[feature], ChannelSet.Of(_earlier.UnusedChannels));
}
