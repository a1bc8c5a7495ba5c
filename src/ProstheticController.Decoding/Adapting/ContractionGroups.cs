using System.Collections.Immutable;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Keeps the contractions of a wearing few: joins those that are alike, and notes what the wearer did after each.</summary>
/// <param name="found">Of the groups so far.</param>
/// <param name="doubt">As in <see cref="WearMemory"/>. A calibration that still fits is hardly to be second-guessed.</param>
internal sealed class ContractionGroups(Interpretation found, ImmutableArray<Attempt> attempts, float doubt)
{
    /// <summary>A group stands for no more contractions than this, so that new ones still move it. As many are kept singly.</summary>
    public const int MostInGroup = 8;

    /// <summary>A contraction that is nearer than this to a group joins it.</summary>
    private const float Alike = 0.8f;

    // So many groups are kept for each motion, and for two more.
    private const int GroupsForEach = 3;
    private const int MostGroups = 100;

    /// <summary>In log odds. People also repeat a motion that was right, so no reaction outweighs a clear pattern.</summary>
    private const float MostRegret = 12;

    /// <summary>What an exercise says for or against a motion. The wearer's approval says no more than that.</summary>
    private const float Taught = 4;

    /// <summary>Below this chance, an earlier contraction was no try at the same motion.</summary>
    private const float LeastRetried = 0.3f;

    private readonly List<(Excerpt Excerpt, int? Label)> _groups = [.. found.Contractions.Zip(found.Labels)];
    private readonly List<Attempt> _attempts = [.. attempts];

    public ImmutableArray<Excerpt> Groups => [.. _groups.Select(group => group.Excerpt)];

    public ImmutableArray<Attempt> Attempts => [.. _attempts.TakeLast(MostInGroup)];

    private Calibrated Calibrated => found.Candidates.Calibrated;

    /// <param name="excerpt">The contraction at the standard effort.</param>
    public void Add(Excerpt excerpt, Contraction contraction)
    {
        float distance = _attempts is [.., var last]
            ? found.DistanceBetween(last.Excerpt, excerpt)
            : float.PositiveInfinity;
        if (contraction.GoesOn && distance < Reaction.EvenDistance)
        {
            Excerpt whole = Joined(_attempts[^1].Excerpt, excerpt) with { Count = 1 };
            _attempts[^1] = _attempts[^1] with { Excerpt = whole, Expected = found.ScoreOf(whole) };
            Join(excerpt with { Count = 0 });
            return;
        }

        float retried = contraction.Before is { } before && _attempts.Count > 0 ? React(before, distance) : 0;
        (Excerpt Excerpt, float Share)[] run = [.. Run(retried).Select(each => (each.Attempt.Noted, each.Share))];
        float Inherited(int label) => run.Sum(each => each.Share * Math.Max(0, each.Excerpt.RegretOf(label)));
        Join(Regretted(excerpt, label => Inherited(label) + (Taught * contraction.Wanted.Against(label))));
        _attempts.Add(new(excerpt, found.ScoreOf(excerpt), retried, []));
    }

    /// <summary>Notes what came of the latest attempt, and returns the chance that the next one is another try.</summary>
    private float React(Sequel sequel, float distance)
    {
        (float regret, float retried) = Reaction.To(sequel, distance);
        Excerpt noted = Regretted(_attempts[^1].Excerpt, label => label == sequel.Taken
                ? Math.Min(regret, doubt * regret)
            : label == Calibrated.Rest ? Math.Max(0, regret)
            : 0);
        _attempts[^1] = _attempts[^1] with { Regrets = noted.Regrets };

        // The tries of one run were all meant as one motion, so what is learnt of one holds for the others.
        foreach ((Attempt tried, float share) in noted.Regrets.Length > 0 ? Run(1) : [])
        {
            if (Nearest(tried.Excerpt) is (int at, _))
            {
                _groups[at] = (
                    Regretted(_groups[at].Excerpt, label => share * noted.RegretOf(label)),
                    _groups[at].Label
                );
            }
        }

        return retried;
    }

    /// <summary>Adds a contraction to the group that is like it, which then counts as the newest. A mere piece begins none.</summary>
    private void Join(Excerpt single)
    {
        if (Nearest(single) is (int at, float distance) && distance < ReachOf(_groups[at].Label))
        {
            _groups.Add((Joined(_groups[at].Excerpt, single), _groups[at].Label));
            _groups.RemoveAt(at);
        }
        else if (single.Count > 0)
        {
            _groups.Add((single, null));
        }

        // Whichever motion has most groups loses its oldest, so that none crowds out another.
        while (_groups.Count > Math.Min(MostGroups, GroupsForEach * (Calibrated.Motions.Length + 2)))
        {
            _groups.RemoveAt(
                Enumerable
                    .Range(0, _groups.Count - 1)
                    .GroupBy(group => _groups[group].Label)
                    .MaxBy(each => each.Count())!
                    .First()
            );
        }
    }

    /// <summary>A group reaches at most halfway to another motion, which is a quarter of the squared distance.</summary>
    private float ReachOf(int? label) => label is { } own ? Math.Min(Alike, found.Candidates.RoomOf(own) / 4) : Alike;

    /// <summary>The attempts, newest first, each with the chance that it was a try at the same motion.</summary>
    private IEnumerable<(Attempt Attempt, float Share)> Run(float share)
    {
        for (int at = _attempts.Count - 1; at >= 0 && share > LeastRetried; share *= _attempts[at--].Retried)
        {
            yield return (_attempts[at], share);
        }
    }

    private (int Group, float Distance)? Nearest(Excerpt single) =>
        _groups.Count == 0
            ? null
            : _groups
                .Select((group, at) => (at, Distance: found.DistanceBetween(group.Excerpt, single)))
                .MinBy(each => each.Distance);

    private Excerpt Regretted(Excerpt excerpt, Func<int, float> more)
    {
        // At the limit the older regrets give way, so that a motion which was given up is tried again in the end.
        float[] sums = [.. Calibrated.Profile.Labels.Select((_, label) => excerpt.RegretOf(label) + more(label))];
        float share = MostRegret / Math.Max(MostRegret, sums.Where((_, label) => label != Calibrated.Rest).Max());
        Half[] regrets = Array.ConvertAll(sums, sum => (Half)Math.Clamp(share * sum, -Taught, MostRegret));
        regrets = Array.TrueForAll(regrets, regret => regret == Half.Zero) ? [] : regrets;
        return regrets.AsSpan().SequenceEqual(excerpt.Regrets) ? excerpt : excerpt with { Regrets = regrets };
    }

    private Excerpt Joined(Excerpt group, Excerpt single)
    {
        int kept = Math.Min(group.Count, MostInGroup - single.Count);
        float seconds = ((float)group.Seconds * kept / group.Count) + (float)single.Seconds;
        Pattern mean = group.ToPattern().Towards(single.ToPattern(), (float)single.Seconds / seconds);
        Excerpt joined = Excerpt.Of(Math.Min(seconds, MostInGroup * Excerpt.UsualS), mean);
        return Regretted(joined with { Count = kept + single.Count, Regrets = group.Regrets }, single.RegretOf);
    }
}
