using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>One way in which the band may sit.</summary>
/// <param name="Index">Its place among the <see cref="Candidates"/>.</param>
/// <param name="LogOdds">Before any contraction.</param>
/// <param name="Like">The wearing that it repeats; null for a new one.</param>
internal sealed record Candidate(int Index, Placement Placement, float LogOdds, Wearing? Like, DriftEstimate Drift);

/// <summary>A contraction under one candidate, before any other contraction is known.</summary>
/// <param name="Motions">The few that it may be.</param>
/// <param name="Score">Its log likelihood, over that of something else that the arm does.</param>
/// <param name="Resemblance">As in <see cref="DriftingClasses.Resemblance"/>. It speaks for the placement alone.</param>
internal sealed record Match(Observation Seen, int[] Motions, float Score, float Resemblance);

/// <summary>The ways in which a band may sit when it is put on: as it has before, or anywhere round the arm.</summary>
internal sealed class Candidates
{
    /// <summary>With fewer electrodes, a turned motion looks too much like another one.</summary>
    private const int LeastRingChannels = 6;

    /// <summary>A band of eight is tried at every third of an electrode. Whole electrodes are fine enough for a denser one.</summary>
    private const int TurnsTried = 24;

    // In log odds against the calibration's own wearing: the latest one, any other earlier one, and a new one at the place of any.
    private const float LatestOdds = 0.3f;
    private const float EarlierOdds = -1.5f;
    private const float NewOdds = -1;

    private const int MotionsConsidered = 4;

    private readonly DriftingClasses _classes;
    private readonly ConditionalWeakTable<Excerpt, Match?[]> _matches = [];

    public Candidates(Calibrated calibrated, ImmutableArray<Wearing> earlier)
    {
        (Calibrated, Earlier, Profile profile) = (calibrated, earlier, calibrated.Profile);
        Usual = [.. profile.Labels.Select((_, label) => UsualOf(label))];
        _classes = calibrated.Classes.WithMeans([.. Usual.Select(each => FeaturesOf(each.Pairwise, each.Size ?? 0))]);

        // A silent channel stays where it is while the muscles' pattern moves.
        int channels = profile.Layout.Channels;
        bool canMove = channels >= LeastRingChannels && profile.UnusedChannels.Length == 0;
        Placement[] placements = canMove ? [.. Placement.All(channels, Math.Max(1, TurnsTried / channels))] : [default];
        List<(Wearing Wearing, float LogOdds)> known = [(calibrated.Wearing, 0)];
        known.AddRange(calibrated.Origin is { } origin ? [(Placed(origin, placements), EarlierOdds)] : []);
        known.AddRange(earlier.Select(wearing => (wearing, wearing == earlier[^1] ? LatestOdds : EarlierOdds)));

        List<Candidate> all = [];
        foreach ((Wearing wearing, float odds) in known)
        {
            all.Add(new(all.Count, wearing.Placement, odds, wearing, DriftOf(wearing)));
        }

        foreach (Placement placement in placements)
        {
            double odds = known.Max(each => each.LogOdds + placement.LogOddsAfter(each.Wearing.Placement, channels));
            all.Add(new(all.Count, placement, NewOdds + (float)odds, null, _classes.Estimate(placement)));
        }

        All = [.. all];
    }

    public Calibrated Calibrated { get; }

    public ImmutableArray<Wearing> Earlier { get; }

    /// <summary>The first repeats the calibration.</summary>
    public Candidate[] All { get; }

    /// <summary>For each label, its pattern on a usual day: at the standard effort, and in the calibration's place.</summary>
    public Pattern[] Usual { get; }

    /// <summary>How far a motion usually lies from the nearest other one.</summary>
    public float RoomOf(int label)
    {
        Observation Seen(int each) => Observe(Excerpt.Of(Excerpt.UsualS, Usual[each]), default);
        Observation own = Seen(label);
        return _classes
            .Motions.Where(other => other != label)
            .Select(other => own.DistanceTo(Seen(other)))
            .DefaultIfEmpty(float.PositiveInfinity)
            .Min();
    }

    public Observation Observe(Excerpt excerpt, Placement placement) =>
        _classes.Observe(
            FeaturesOf(excerpt.Pairwise, (float)(excerpt.Size ?? default)),
            (double)excerpt.Seconds,
            placement
        );

    public Match MatchOf(Excerpt contraction, Candidate candidate) =>
        _matches.GetValue(contraction, _ => new Match?[All.Length])[candidate.Index] ??= NewMatch(
            contraction,
            candidate
        );

    private Match NewMatch(Excerpt contraction, Candidate candidate)
    {
        (Observation seen, int count) = (Observe(contraction, candidate.Placement), _classes.Motions.Length);
        (float[] scores, float[] resemblances, int[] motions) = (
            new float[count + 1],
            new float[count],
            new int[count]
        );
        for (int motion = 0; motion < count; motion++)
        {
            // A motion that the wearer has shown to be right must be tried, however unlike it looks.
            scores[motion] =
                Calibrated.Score(candidate.Drift, seen, motion) - contraction.RegretOf(_classes.Motions[motion]);
            (resemblances[motion], motions[motion]) = (_classes.Resemblance(seen, motion, candidate.Placement), motion);
        }

        scores[count] = -contraction.RegretOf(Calibrated.Rest);
        scores.AsSpan(0, count).Sort(motions.AsSpan());
        return new(
            seen,
            motions[Math.Max(0, count - MotionsConsidered)..],
            Account.LogTotal(scores),
            Account.LogTotal(resemblances)
        );
    }

    /// <summary>The shape is that at the standard effort, but how loud a motion is still says something of which it is.</summary>
    private float[] FeaturesOf<T>(T[] pairwise, float size)
        where T : INumberBase<T> => Calibrated.Near.Amplified(Calibrated.Near.Pick(pairwise), Math.Exp(size));

    /// <summary>The earlier days together count at most as much as the calibration, since nobody labelled them.</summary>
    private Pattern UsualOf(int label)
    {
        (ElectrodeRing ring, Pattern own) = (Calibrated.Ring, Calibrated.Standard[label]);
        (Pattern, float)[] days =
        [
            .. from wearing in Earlier
            let placement = wearing.Placement
            let motion = wearing.Motions[label]
            where motion is not null
            select (
                motion.ToPattern().Map(each => ring.TurnedSharply(ring.Restored(each, placement), -placement.Fraction)),
                1f
            ),
        ];
        return days.Length == 0 ? own : own.Towards(Pattern.MeanOf(days), days.Length / ((2f * days.Length) + 1));
    }

    private IEnumerable<(Observation Seen, int Motion)> MotionsOf(Wearing wearing, Placement placement) =>
        from motion in Enumerable.Range(0, _classes.Motions.Length)
        let excerpt = wearing.Motions[_classes.Motions[motion]]
        where excerpt is not null
        select (Observe(excerpt, placement), motion);

    /// <summary>A wearing that is repeated shows each motion about as well as one more contraction would.</summary>
    private DriftEstimate DriftOf(Wearing wearing)
    {
        float[] noise = Array.ConvertAll(_classes.Axes.Own, own => Math.Min(own, 1));
        return MotionsOf(wearing, wearing.Placement)
            .Aggregate(_classes.Estimate(wearing.Placement), (drift, each) =>
                drift.With(each.Seen with { Noise = noise }, each.Motion)
            );
    }

    private Wearing Placed(Wearing wearing, Placement[] placements) =>
        wearing with
        {
            Placement = placements.MinBy(placement =>
                MotionsOf(wearing, placement)
                    .Sum(each => _classes.Estimate(placement).Compare(each.Seen, each.Motion).Misfit)
            ),
        };
}
