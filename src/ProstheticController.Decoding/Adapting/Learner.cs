using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Judges from unlabelled contractions whether a profile still fits, and chooses which of them to learn from.</summary>
/// <remarks>It allocates freely, and belongs to one thread, which is never the control thread.</remarks>
internal sealed class Learner
{
    /// <summary>Without labels, a motion that may drift as far as motions really do would swallow its neighbour.</summary>
    private const double OwnShare = 0.3;

    /// <summary>With fewer electrodes, a turned motion looks too much like another one.</summary>
    private const int LeastRingChannels = 6;

    // Each contraction adds its misfit, less the usual most, to the doubt, within these limits.
    private const float MostUsualMisfit = 0.7f;
    private const float MostRise = 0.5f;
    private const float MostFall = 0.3f;
    private const float MostDoubt = 1.5f;

    /// <summary>A motion that the last check-in left out may miss by this much more. Another check-in would not mend that.</summary>
    private const float CarriedMisfit = 0.3f;

    /// <summary>From here on the wearer is unfamiliar, until no doubt is left.</summary>
    private const float UnfamiliarDoubt = 0.6f;

    /// <summary>Chores make stray contractions, which are brief and rare. So a shorter one counts less, and doubt fades.</summary>
    private const float FullWeightS = 4;
    private const double DoubtHalfLifeS = 120;

    // So many contractions are kept of each motion, and of those that are none, so that no class outweighs the others.
    private const int MostOfEach = 6;
    private const int MostBriefOfEach = 3;
    private const int MostRemembered = 96;

    /// <summary>Nothing is learnt until so many different motions have been seen, which no single chore provides.</summary>
    private const int LeastMotions = 3;

    /// <summary>Each for this long in all, since any chore now and then passes for a motion for a moment.</summary>
    private const float LeastSeenS = 2.5f;

    // If the latest few put the band elsewhere, beyond this doubt, it has been put on again.
    private const int Latest = 4;
    private const float RedonnedChance = 1e-4f;

    /// <summary>Below this chance that it sits as it was calibrated, the band has moved.</summary>
    private const float MovedChance = 1e-3f;

    // A placement counts as followed from the first chance on. Without long contractions to learn from, it needs the second.
    private const float Sure = 0.8f;
    private const float SureOfPlaceAlone = 0.95f;

    /// <summary>The quiet is averaged over about this much signal.</summary>
    private const double RestMemoryS = 12;

    private readonly Profile _profile;
    private readonly DriftingClasses _classes;
    private readonly Adaptation _adaptation;
    private readonly Placement[] _placements;

    public Learner(Profile profile, int rest)
    {
        var ring = new ElectrodeRing(profile);
        (_profile, _classes) = (profile, new(profile, profile.Covariance.Classes, rest, ring, OwnShare));
        _adaptation = new(profile, rest, ring, _classes, new(profile, profile.Pairwise.Classes, rest, ring, OwnShare));

        // A silent channel stays where it is while the muscles' pattern moves.
        bool canMove = Channels >= LeastRingChannels && profile.UnusedChannels.Length == 0;
        _placements = canMove ? [.. Placement.All(Channels, stepsPerElectrode: 4)] : [default];
    }

    private int Channels => _profile.Layout.Channels;

    private int EnoughMotions => Math.Min(LeastMotions, _classes.Motions.Length);

    /// <summary>Returns what is remembered after one more contraction.</summary>
    public WearMemory Remember(WearMemory memory, Contraction contraction)
    {
        float faded = memory.IsUnfamiliar ? 1 : (float)Math.Pow(0.5, contraction.AfterS / DoubtHalfLifeS);
        memory = Weigh(memory with { Doubt = faded * memory.Doubt }, contraction.Plateau);
        Excerpt[] all = [.. memory.Contractions, contraction.Plateau];
        Interpretation found = Interpret(all);
        if (all.Length > Latest && IsRedonned(all[^Latest..], found.Placement))
        {
            all = all[^Latest..];
            (found, memory) = (Interpret(all), all.Aggregate(WearMemory.None, Weigh));
        }

        // A brief contraction is too noisy to fit badly by itself, but a few together can fit far better elsewhere.
        if (ShowsPlacement(found) && found.ChanceOf(default, Channels) < MovedChance)
        {
            memory = memory with { Doubt = MostDoubt, IsUnfamiliar = true };
        }

        (bool IsLong, int? Motion) KindOf(int at) =>
            Interpretation.Teaches(all[at]) ? (true, found.MotionOf(at)) : (false, found.Likenesses[at]);

        return memory with
        {
            Contractions =
            [
                .. Enumerable
                    .Range(0, all.Length)
                    .GroupBy(KindOf)
                    .SelectMany(kind => kind.TakeLast(kind.Key.IsLong ? MostOfEach : MostBriefOfEach))
                    .Order()
                    .TakeLast(MostRemembered)
                    .Select(at => all[at]),
            ],
            Rest = Averaged(memory.Rest, contraction.Quiet),
        };
    }

    public Lesson Study(WearMemory memory)
    {
        int[] counts = new int[_profile.Labels.Length];
        if (memory.Contractions.IsEmpty)
        {
            return new(memory, null, default, counts);
        }

        Interpretation found = Interpret(memory.Contractions);
        float[] seenS = new float[_classes.Motions.Length];
        foreach ((int at, Excerpt contraction) in memory.Contractions.Index())
        {
            if (found.MotionOf(at) is { } motion)
            {
                counts[_classes.Motions[motion]]++;
                seenS[motion] += found.Shares[at][motion] * (float)contraction.Seconds;
            }
        }

        bool isInPlace = found.Placement.IsNear(default, Channels);
        bool knowsMotions = seenS.Count(seconds => seconds >= LeastSeenS) >= EnoughMotions;
        bool knowsPlace = ShowsPlacement(found) && found.ChanceOf(found.Placement, Channels) >= SureOfPlaceAlone;
        bool isAdapted = isInPlace ? knowsMotions : memory.IsUnfamiliar && (knowsMotions || knowsPlace);
        return new(
            memory,
            isAdapted ? _adaptation.Of(memory, found) : null,
            memory.IsUnfamiliar ? found.Placement : default,
            counts
        )
        {
            HasMoved = memory.IsUnfamiliar && !isInPlace && found.ChanceOf(default, Channels) < 1 - Sure,
            HasFollowed = isAdapted && found.ChanceOf(found.Placement, Channels) >= Sure,
        };
    }

    private static Excerpt? Averaged(Excerpt? known, Excerpt? fresh)
    {
        if (known is null || fresh is null)
        {
            return known ?? fresh;
        }

        double seconds = (double)known.Seconds + (double)fresh.Seconds;
        IEnumerable<float> Mixed(Half[] old, Half[] now) =>
            old.Zip(now, (a, b) => (float)double.Lerp((double)a, (double)b, (double)fresh.Seconds / seconds));
        return Excerpt.Of(
            Math.Min(seconds, RestMemoryS),
            Mixed(known.Logarithm, fresh.Logarithm),
            Mixed(known.Pairwise, fresh.Pairwise)
        );
    }

    /// <summary>Compares a contraction with the calibration itself, and not with what has been learnt since.</summary>
    private WearMemory Weigh(WearMemory memory, Excerpt contraction)
    {
        Observation seen = _classes.Observe(
            Excerpt.Floats(contraction.Logarithm),
            (double)contraction.Seconds,
            default
        );
        DriftEstimate none = _classes.Estimate(default, []);
        float misfit = Enumerable
            .Range(0, _classes.Motions.Length)
            .Min(motion =>
                none.Misfit(seen, motion)
                - (_profile.WasCarried(_profile.Labels[_classes.Motions[motion]]) ? CarriedMisfit : 0)
            );
        float change = Math.Clamp(misfit - MostUsualMisfit, -MostFall, MostRise);
        float weight = change > 0 ? Math.Min(1, (float)contraction.Seconds / FullWeightS) : 1;
        float doubt = Math.Clamp(memory.Doubt + (weight * change), 0, MostDoubt);
        return memory with { Doubt = doubt, IsUnfamiliar = doubt > (memory.IsUnfamiliar ? 0 : UnfamiliarDoubt) };
    }

    private bool ShowsPlacement(Interpretation found) =>
        found.Likenesses.OfType<int>().Distinct().Count() >= EnoughMotions;

    private bool IsRedonned(Excerpt[] latest, Placement believed) =>
        Interpretation.Of(latest, _classes, _placements, Channels, believed).ChanceOf(believed, Channels)
        < RedonnedChance;

    private Interpretation Interpret(IReadOnlyList<Excerpt> contractions) =>
        Interpretation.Of(contractions, _classes, _placements, Channels);
}
