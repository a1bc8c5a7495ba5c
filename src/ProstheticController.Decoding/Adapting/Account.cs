using System.Numerics.Tensors;

namespace ProstheticController.Decoding.Adapting;

/// <summary>One guess at which motion each contraction was.</summary>
/// <param name="Motion">That of the contraction that was weighed last; null if it was none.</param>
/// <param name="Before">The same guess without that contraction.</param>
internal sealed record Guess(float Score, DriftEstimate Drift, int? Motion, Guess? Before);

/// <summary>
/// Some contractions under one candidate. They are weighed one at a time, and only the likeliest few guesses are followed.
/// Two unlike contractions can hardly be one motion, so each motion that is found makes the others easier.
/// </summary>
internal sealed class Account
{
    /// <summary>In log likelihood. A guess or a candidate that is this far behind the best is given up.</summary>
    public const float Hopeless = 8;

    private const int GuessesKept = 12;

    private readonly int[] _order;

    /// <param name="order">In which to weigh the contractions.</param>
    public Account(Candidates candidates, Candidate candidate, IReadOnlyList<Excerpt> contractions, int[] order)
    {
        (Candidate, _order, Guesses) = (candidate, order, [new(candidate.LogOdds, candidate.Drift, null, null)]);
        foreach (int at in order)
        {
            Guesses = Weigh(candidates.Calibrated, contractions[at], candidates.MatchOf(contractions[at], candidate));
        }

        Score = LogTotal(Array.ConvertAll(Guesses, guess => guess.Score));
    }

    public Candidate Candidate { get; }

    /// <summary>The likeliest first.</summary>
    public Guess[] Guesses { get; }

    /// <summary>Its log likelihood, with its log odds.</summary>
    public float Score { get; }

    /// <summary>The logarithm of the sum of some likelihoods, from theirs.</summary>
    public static float LogTotal(ReadOnlySpan<float> scores)
    {
        (float top, float total) = (TensorPrimitives.Max(scores), 0);
        foreach (float score in scores)
        {
            total += MathF.Exp(score - top);
        }

        return top + MathF.Log(total);
    }

    /// <summary>Each contraction, with the motion that a guess takes it for.</summary>
    public IEnumerable<(int At, int? Motion)> MotionsIn(Guess guess)
    {
        for (int step = _order.Length - 1; step >= 0; step--, guess = guess.Before!)
        {
            yield return (_order[step], guess.Motion);
        }
    }

    private Guess[] Weigh(Calibrated calibrated, Excerpt contraction, Match match)
    {
        List<(float Score, int? Motion, Guess Before)> options = new(Guesses.Length * (match.Motions.Length + 1));
        foreach (Guess guess in Guesses)
        {
            float soFar = guess.Score + match.Resemblance;
            options.Add((soFar - contraction.RegretOf(calibrated.Rest), null, guess));
            foreach (int motion in match.Motions)
            {
                float regret = contraction.RegretOf(calibrated.Motions[motion]);
                options.Add((soFar + calibrated.Score(guess.Drift, match.Seen, motion) - regret, motion, guess));
            }
        }

        options.Sort((one, other) => other.Score.CompareTo(one.Score));
        int hopeful = options.FindIndex(option => option.Score < options[0].Score - Hopeless);
        var kept = new Guess[Math.Min(GuessesKept, hopeful < 0 ? options.Count : hopeful)];
        for (int at = 0; at < kept.Length; at++)
        {
            (float score, int? motion, Guess before) = options[at];
            kept[at] = new(
                score,
                motion is { } one ? before.Drift.With(match.Seen, one) : before.Drift,
                motion,
                before
            );
        }

        return kept;
    }
}
