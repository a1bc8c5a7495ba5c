namespace ProstheticController.Decoding.Adapting;

/// <summary>The likely accounts of some unlabelled contractions: how the band sits, and which motion each one was.</summary>
internal sealed class Interpretation
{
    /// <summary>So many of the candidates that are best at first sight are followed up.</summary>
    private const int Finalists = 6;

    private readonly Account[] _accounts;
    private readonly float _score;
    private readonly (Account Account, Guess Guess, float Chance)[] _likely;

    public Interpretation(Candidates candidates, IReadOnlyList<Excerpt> contractions)
    {
        (Candidates, Contractions) = (candidates, contractions);
        float AtFirstSight(Candidate candidate) =>
            candidate.LogOdds
            + contractions.Sum(each =>
                candidates.MatchOf(each, candidate) is var match ? match.Score + match.Resemblance : 0
            );
        (Candidate Candidate, float Score)[] ranked =
        [
            .. candidates.All.Select(each => (each, Score: AtFirstSight(each))).OrderByDescending(each => each.Score),
        ];

        // Those that say most are weighed first. Each may make up for a little of what a candidate lacks at first sight.
        int[] order = [.. Enumerable.Range(0, contractions.Count).OrderByDescending(at => contractions[at].Count)];
        _accounts =
        [
            .. ranked
                .Where((each, rank) => rank < Finalists || each.Candidate.Index == 0)
                .Where(each => each.Score > ranked[0].Score - Account.Hopeless - contractions.Count)
                .Select(each => new Account(candidates, each.Candidate, contractions, order)),
        ];
        (_score, Best) = (
            Account.LogTotal([.. _accounts.Select(each => each.Score)]),
            _accounts.MaxBy(each => each.Score)!
        );
        _likely =
        [
            .. from account in _accounts
            from guess in account.Guesses
            where guess.Score > Best.Guesses[0].Score - (Account.Hopeless / 2)
            select (account, guess, MathF.Exp(guess.Score - _score)),
        ];

        (Labels, Chances) = (new int?[contractions.Count], new float[contractions.Count]);
        foreach ((int at, int? motion) in Best.MotionsIn(Best.Guesses[0]))
        {
            Labels[at] = LabelOf(motion);
        }

        foreach ((Account account, Guess guess, float chance) in _likely)
        {
            foreach ((int at, int? motion) in account.MotionsIn(guess))
            {
                Chances[at] += LabelOf(motion) == Labels[at] ? chance : 0;
            }
        }
    }

    public Candidates Candidates { get; }

    public IReadOnlyList<Excerpt> Contractions { get; }

    public Account Best { get; }

    public Placement Placement => Best.Candidate.Placement;

    /// <summary>The band most likely sits just as it was calibrated.</summary>
    public bool Fits => Best.Candidate.Index == 0;

    /// <summary>For each contraction, the label that the best guess takes it for; null for no motion.</summary>
    public int?[] Labels { get; }

    /// <summary>For each contraction, the chance that it was what it is taken for.</summary>
    public float[] Chances { get; }

    private Calibrated Calibrated => Candidates.Calibrated;

    public float ChanceThat(Func<Candidate, bool> holds) =>
        _accounts.Where(account => holds(account.Candidate)).Sum(account => MathF.Exp(account.Score - _score));

    /// <summary>The log likelihood of one more contraction, by the best guess.</summary>
    public float ScoreOf(Excerpt contraction)
    {
        Observation seen = Candidates.Observe(contraction, Placement);
        return Account.LogTotal([
            0,
            .. Calibrated.Motions.Select((_, motion) => Calibrated.Score(Best.Guesses[0].Drift, seen, motion)),
        ]);
    }

    /// <summary>How much of the chance goes to the guesses that name a contraction like this one as the best guess does.</summary>
    /// <param name="motion">The one that it stands for.</param>
    public float AgreementOn(Excerpt contraction, int motion)
    {
        int Named(Account account, Guess guess)
        {
            Match match = Candidates.MatchOf(contraction, account.Candidate);
            return match.Motions.Append(motion).MaxBy(each => Calibrated.Score(guess.Drift, match.Seen, each));
        }

        int best = _likely.Length > 1 ? Named(Best, Best.Guesses[0]) : 0;
        return _likely.Length == 1
            ? 1
            : _likely.Where(each => Named(each.Account, each.Guess) == best).Sum(each => each.Chance)
                / _likely.Sum(each => each.Chance);
    }

    /// <summary>The logarithm of how much nearer a contraction is to a motion than to any other, before they are adapted.</summary>
    public float LeadOf(Excerpt contraction, int motion)
    {
        Match match = Candidates.MatchOf(contraction, Best.Candidate);
        float Misfit(int each) => Best.Candidate.Drift.Compare(match.Seen, each).Misfit;
        float own = Misfit(motion) + float.Epsilon;
        return MathF.Log(match.Motions.Where(other => other != motion).Select(Misfit).DefaultIfEmpty(own).Min() / own);
    }

    /// <inheritdoc cref="Observation.DistanceTo"/>
    public float DistanceBetween(Excerpt first, Excerpt second) =>
        Candidates.MatchOf(first, Best.Candidate).Seen.DistanceTo(Candidates.MatchOf(second, Best.Candidate).Seen);

    private int? LabelOf(int? motion) => motion is { } one ? Calibrated.Motions[one] : null;
}
