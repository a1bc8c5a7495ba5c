using System.Numerics.Tensors;

namespace ProstheticController.Decoding.Adapting;

/// <summary>The likeliest account of some unlabelled contractions: how the band sits, and which motion each one was.</summary>
/// <param name="Shares">For each contraction, how far it counts as each motion. They sum to less if it may be none of them.</param>
/// <param name="Likenesses">For each contraction, however brief, the motion that it is most like; null if it is like none.</param>
/// <param name="Chances">The probability of each placement that was followed up.</param>
internal sealed record Interpretation(
    Placement Placement,
    float[][] Shares,
    int?[] Likenesses,
    Dictionary<Placement, float> Chances
)
{
    /// <summary>A shorter contraction is mostly onset and release. It can show how the band sits, but teaches no motion.</summary>
    public const double ShortestLessonS = 1.4;

    /// <summary>The features are far from independent, so their log likelihood counts only this much.</summary>
    private const float Trust = 0.2f;

    /// <summary>A contraction whose misfit is larger is taken for something else that the arm does.</summary>
    private const float MostMisfit = 1.3f;

    // The placements that are best at first sight are followed up: a few in each of several regions of the arm.
    private const int Regions = 3;
    private const int FinalistsEach = 2;

    private const int Rounds = 8;

    /// <param name="believed">A placement whose chance is wanted, however small.</param>
    public static Interpretation Of(
        IReadOnlyList<Excerpt> contractions,
        DriftingClasses classes,
        Placement[] placements,
        int channels,
        Placement believed = default
    )
    {
        var seen = placements
            .Select(placement => placement.Whole)
            .Distinct()
            .ToDictionary(
                whole => whole,
                whole =>
                    contractions
                        .Select(each => classes.Observe(Excerpt.Floats(each.Logarithm), (double)each.Seconds, whole))
                        .ToArray()
            );
        Account[] accounts =
        [
            .. placements.Select(placement => new Account(
                classes,
                placement,
                seen[placement.Whole],
                [.. contractions.Select(Teaches)]
            )),
        ];
        List<Account> left = [.. accounts.OrderByDescending(account => account.Score)];
        HashSet<Account> finalists = [left.First(account => account.Placement.IsNear(believed, channels))];
        for (int region = 0; region < Regions && left is [{ } top, ..]; region++)
        {
            finalists.UnionWith(
                left.Where(account => account.Placement.IsNear(top.Placement, channels)).Take(FinalistsEach)
            );
            left.RemoveAll(account => account.Placement.IsNear(top.Placement, channels));
        }

        Account[] refined = [.. accounts.Where(finalists.Contains).Select(account => account.Refined())];
        Account best = refined.MaxBy(account => account.Score)!;
        float[] chances = Normalised([.. refined.Select(account => account.Score)]);
        return new(
            best.Placement,
            best.Shares,
            best.Likenesses(),
            refined.Select(account => account.Placement).Zip(chances).ToDictionary()
        );
    }

    public static bool Teaches(Excerpt contraction) => (double)contraction.Seconds >= ShortestLessonS;

    /// <summary>The probability that the band sits about there.</summary>
    public float ChanceOf(Placement placement, int channels) =>
        Chances.Where(each => each.Key.IsNear(placement, channels)).Sum(each => each.Value);

    /// <summary>The motion that a contraction probably was; null if none is.</summary>
    public int? MotionOf(int contraction) =>
        Array.FindIndex(Shares[contraction], share => share > 0.5f) is >= 0 and int motion ? motion : null;

    /// <summary>Turns log likelihoods into probabilities.</summary>
    private static float[] Normalised(float[] scores)
    {
        float total = LogTotal(scores);
        return [.. scores.Select(score => MathF.Exp(score - total))];
    }

    private static float LogTotal(float[] scores)
    {
        float top = scores.Max();
        return top + MathF.Log(scores.Sum(score => MathF.Exp(score - top)));
    }

    /// <summary>The contractions under one placement.</summary>
    private sealed class Account
    {
        private readonly DriftingClasses _classes;
        private readonly Observation[] _seen;
        private readonly bool[] _teaches;
        private readonly float[][] _resemblances;
        private float[][] _scores;

        public Account(DriftingClasses classes, Placement placement, Observation[] seen, bool[] teaches)
        {
            (_classes, Placement, _seen, _teaches) = (classes, placement, seen, teaches);
            Shares = [.. seen.Select(_ => new float[classes.Motions.Length])];
            _resemblances =
            [
                .. seen.Select(each =>
                    classes.Motions.Select((_, motion) => classes.Resemblance(each, motion, placement)).ToArray()
                ),
            ];
            _scores = Scores(classes.Estimate(placement, []));
            Score = Total();
        }

        public Placement Placement { get; }

        public float[][] Shares { get; private set; }

        /// <summary>The placement's log odds.</summary>
        public float Score { get; private set; }

        /// <summary>Shares out the contractions and estimates the drift in turn. Half steps keep that from swinging.</summary>
        public Account Refined()
        {
            Shares =
            [
                .. _scores.Select(
                    (scores, at) => _teaches[at] ? Normalised(Added(scores, _resemblances[at])) : Shares[at]
                ),
            ];
            float none = Weighed(MostMisfit);
            for (int round = 0; round < Rounds; round++)
            {
                _scores = Scores(_classes.Estimate(Placement, _seen.Zip(Shares)));
                foreach ((int at, float[] shares) in Shares.Index().Where(each => _teaches[each.Index]))
                {
                    TensorPrimitives.Lerp(shares, Normalised([.. _scores[at], none]).AsSpan(..^1), 0.5f, shares);
                }
            }

            Score = Total();
            return this;
        }

        public int?[] Likenesses() =>
            [
                .. from each in _scores.Zip(_resemblances)
                let best = TensorPrimitives.IndexOfMax<float>(Added(each.First, each.Second))
                select each.First[best] > Weighed(MostMisfit) ? best : (int?)null,
            ];

        private static float[] Added(float[] first, float[] second) => [.. first.Zip(second, (a, b) => a + b)];

        private float Total() => (float)Placement.LogOdds + _scores.Zip(_resemblances, Added).Sum(LogTotal);

        private float[][] Scores(DriftEstimate drift) =>
            [
                .. _seen.Zip(Shares, (seen, shares) =>
                    shares.Select((share, motion) => Weighed(drift.Misfit(seen, motion, share))).ToArray()
                ),
            ];

        private float Weighed(float misfit) => -Trust * misfit * _classes.Axes.Count / 2;
    }
}
