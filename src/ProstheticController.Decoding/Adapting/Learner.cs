using System.Collections.Immutable;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Judges from unlabelled contractions how the band sits, and what each motion looks like now.</summary>
/// <remarks>It allocates freely, and belongs to one thread, which is never the control thread.</remarks>
internal sealed class Learner(Profile profile, int rest)
{
    /// <summary>The wearer is unfamiliar from this chance that the band does not sit as it was calibrated, and down to an even one.</summary>
    private const float UnfamiliarDoubt = 0.993f;

    /// <summary>The log odds that the band has been put on again between any two contractions.</summary>
    private const float RedonnedOdds = -7;

    /// <summary>A motion is made if the likely guesses agree on it this far.</summary>
    private const float Sure = 0.7f;

    /// <summary>How much less is asked, as a logarithm, for each unit of log odds by which the wearer has insisted or approved.</summary>
    private const float Yielding = 0.35f;

    /// <summary>The quiet is averaged over about this much signal.</summary>
    private const float RestMemoryS = 3;

    private const float Even = 0.5f;
    private const int LeastMotions = 3;
    private const int MostWearings = 6;

    private readonly Calibrated _calibrated = new(profile, rest);
    private Candidates? _candidates;
    private (ImmutableArray<Excerpt> Contractions, Interpretation Found)? _latest;

    private int Channels => profile.Layout.Channels;

    /// <summary>Returns what is remembered after one more contraction.</summary>
    public WearMemory Remember(WearMemory memory, Contraction contraction)
    {
        // A hold is cut into pieces so that a wearer in trouble is answered soon. Otherwise two say enough.
        if (contraction.GoesOn && memory is { Doubt: < Even, Attempts: [.., { Excerpt.IsHold: true }] })
        {
            return memory;
        }

        var groups = new ContractionGroups(Interpret(memory), memory.Attempts, Math.Min(1, memory.Doubt));
        memory = memory with { Rest = Averaged(memory.Rest, contraction.Quiet) };
        groups.Add(Standardised(contraction.Plateau, memory), contraction);
        memory = memory with { Contractions = groups.Groups, Attempts = groups.Attempts };
        if (SinceRedonning(memory) is [_, ..] since)
        {
            memory = PutOnAgain(memory with { Contractions = [.. memory.Contractions.SkipLast(since.Length)] });
            memory = memory with { Contractions = [.. since], Attempts = [], Rest = contraction.Quiet };
        }

        float doubt = Interpret(memory).ChanceThat(candidate => candidate.Like is not { IsFamiliar: true });
        return memory with { Doubt = doubt, IsUnfamiliar = doubt > (memory.IsUnfamiliar ? Even : UnfamiliarDoubt) };
    }

    /// <summary>Files the wearing so far among the earlier ones, as when the band may have been off.</summary>
    public WearMemory PutOnAgain(WearMemory memory)
    {
        if (memory.Contractions.IsEmpty)
        {
            return memory;
        }

        Interpretation found = Interpret(memory);
        var adaptation = new Adaptation(found);
        (int[] inDoubt, Wearing? repeated) = (InDoubt(found, adaptation), Repeated(found));
        Excerpt? Filed(Pattern pattern, int label) =>
            adaptation.Counts[label] > 0 && !inDoubt.Contains(label)
                ? Excerpt.Of(Excerpt.UsualS, pattern) with
                {
                    Count = adaptation.Counts[label],
                }
                : repeated?.Motions[label];
        List<Wearing> earlier =
        [
            .. memory.Earlier.Where(wearing => wearing != repeated),
            new(
                found.Placement,
                [.. adaptation.Patterns.Select(Filed)],
                !memory.IsUnfamiliar && found.Placement.IsNear(default, Channels)
            ),
        ];
        if (earlier.Count > MostWearings)
        {
            // A placement that has been met only once is the last to be forgotten.
            bool HasTwin(Wearing wearing) =>
                earlier.Count(other => other.Placement.IsNear(wearing.Placement, Channels)) > 1;
            earlier.Remove(earlier.Find(HasTwin) ?? earlier[0]);
        }

        return memory with
        {
            Contractions = [],
            Attempts = [],
            Rest = null,
            Earlier = [.. earlier],
        };
    }

    public Lesson Study(WearMemory memory)
    {
        if (memory is { Contractions: [], Earlier: [] })
        {
            return Lesson.None with { WearMemory = memory };
        }

        Interpretation found = Interpret(memory);
        var adaptation = new Adaptation(found);

        // A calibration that still fits is left alone until several motions have been held or practised, which no single chore provides.
        if (found.Fits && adaptation.MotionsTaught < Math.Min(LeastMotions, _calibrated.Motions.Length))
        {
            return new(memory, null, default, adaptation.Counts);
        }

        (int[] inDoubt, Wearing? repeated) = (InDoubt(found, adaptation), Repeated(found));
        bool isLost = inDoubt.Length == _calibrated.Motions.Length;
        bool IsInPlace(Candidate candidate) => candidate.Placement.IsNear(default, Channels);
        return new(
            memory,
            adaptation.ToProfile(memory.Rest),
            found.Placement,
            [.. adaptation.Counts.Select((count, label) => Math.Max(count, repeated?.Motions[label]?.Count ?? 0))]
        )
        {
            HasMoved = !IsInPlace(found.Best.Candidate) && found.ChanceThat(IsInPlace) < Even,
            InDoubt = isLost ? [] : inDoubt,
            IsLost = isLost,
        };
    }

    private static Excerpt? Averaged(Excerpt? known, Excerpt? fresh)
    {
        if (known is null || fresh is null)
        {
            return known ?? fresh;
        }

        float seconds = (float)known.Seconds + (float)fresh.Seconds;
        Pattern mean = known.ToPattern().Towards(fresh.ToPattern(), (float)fresh.Seconds / seconds);
        return Excerpt.Of(Math.Min(seconds, RestMemoryS), mean);
    }

    /// <summary>The earlier wearing that this one seems to repeat.</summary>
    private static Wearing? Repeated(Interpretation found) =>
        found.Candidates.Earlier.FirstOrDefault(wearing => wearing == found.Best.Candidate.Like);

    /// <summary>A new contraction is as it was recorded, and so are all that release 515cf58 stored.</summary>
    private Excerpt Standardised(Excerpt contraction, WearMemory memory) =>
        contraction.Size is not null
            ? contraction
            : Excerpt.Of(
                (double)contraction.Seconds,
                _calibrated.Effort.Standard(
                    contraction.ToPattern(),
                    memory.Rest?.ToPattern() ?? _calibrated.Standard[rest]
                )
            );

    /// <summary>The latest contractions, as far back as a band that has just been put on again explains them better.</summary>
    private Excerpt[] SinceRedonning(WearMemory memory)
    {
        // Only a band that sits elsewhere is looked for. Any smaller change is followed anyway.
        Interpretation found = Interpret(memory);
        (float best, int since) = (0, 0);
        foreach (
            Candidate candidate in found.Candidates.All.Where(each => !each.Placement.IsNear(found.Placement, Channels))
        )
        {
            float odds = RedonnedOdds + candidate.LogOdds;
            for (
                int count = 1;
                count <= memory.Attempts.Length && odds > RedonnedOdds - (2 * Account.Hopeless);
                count++
            )
            {
                Attempt attempt = memory.Attempts[^count];
                odds += found.Candidates.MatchOf(attempt.Excerpt, candidate).Score - attempt.Expected;
                (best, since) = odds > best ? (odds, count) : (best, since);
            }
        }

        return [.. memory.Attempts[^since..].Select(each => each.Noted)];
    }

    /// <summary>
    /// A motion is in doubt if the likely guesses disagree on it, or its contractions look more like another calibrated
    /// motion. Either way a wearer who keeps trying needs less and less. None is in doubt while the calibration fits.
    /// </summary>
    private int[] InDoubt(Interpretation found, Adaptation adaptation)
    {
        ILookup<int?, Excerpt> groups = found
            .Contractions.Zip(found.Labels)
            .ToLookup(each => each.Second, each => each.First);
        bool IsInDoubt(int label, int motion)
        {
            float support =
                Yielding
                * groups[label].Sum(each => Math.Max(0, each.RegretOf(rest)) + Math.Max(0, -each.RegretOf(label)));
            return groups[label].Sum(each => each.Count * (found.LeadOf(each, motion) + support)) < 0
                || found.AgreementOn(Excerpt.Of(Excerpt.UsualS, adaptation.Patterns[label]), motion)
                    < Sure * MathF.Exp(-support);
        }

        return found.Fits ? [] : [.. _calibrated.Motions.Where(IsInDoubt)];
    }

    private Interpretation Interpret(WearMemory memory)
    {
        if (_candidates is null || _candidates.Earlier != memory.Earlier)
        {
            (_candidates, _latest) = (new(_calibrated, memory.Earlier), null);
        }

        if (_latest is not { } latest || latest.Contractions != memory.Contractions)
        {
            Excerpt[] contractions = [.. memory.Contractions.Select(each => Standardised(each, memory))];
            _latest = latest = (memory.Contractions, new(_candidates, contractions));
        }

        return latest.Found;
    }
}
