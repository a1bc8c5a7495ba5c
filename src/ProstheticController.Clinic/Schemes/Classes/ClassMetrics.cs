using MathNet.Numerics.Statistics;
using ProstheticController.Control;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>In percent. Precision is null for a class that was never decided, and recall for one never made.</summary>
public sealed record ClassScore(string Label, double? Precision, double? Recall, double? F1);

/// <summary>
/// For each trial of a motion: from the first decision that is not rest, the time to the first right one and to the
/// tenth, which must come within 5 s. Times are medians over the completed trials.
/// </summary>
public sealed record MotionTest(double? CompletionRate, double? SelectionMs, double? CompletionMs)
{
    internal const int DecisionsToComplete = 10;
    internal const double LimitS = 5;

    public static MotionTest Of(IEnumerable<ReplayedTrial> trials, string[] labels)
    {
        double[][] times =
        [
            .. trials
                .Where(trial => !Motions.IsStill(trial.Trial.Label))
                .Select(trial =>
                {
                    Decision[] moving = [.. trial.Decisions.Where(decision => decision.Motion is not null)];
                    return moving
                        .Where(decision => labels[decision.Motion!.Value] == trial.Trial.Label)
                        .Select(decision => decision.TimeS - moving[0].TimeS)
                        .Where(afterS => afterS <= LimitS)
                        .ToArray();
                }),
        ];
        double[][] completed = [.. times.Where(right => right.Length >= DecisionsToComplete)];
        double? MedianMs(int decision) =>
            completed.Length == 0 ? null : 1000 * completed.Select(right => right[decision]).Median();
        return new(
            times.Length == 0 ? null : 100.0 * completed.Length / times.Length,
            MedianMs(0),
            MedianMs(DecisionsToComplete - 1)
        );
    }
}

/// <summary>A classifier's labels, before rejection, against the truth.</summary>
/// <param name="Confusion">Counts of decisions, or of trials of whole motions: a row for each true class, a column for each decided one.</param>
public sealed record ClassMetrics(double Accuracy, IReadOnlyList<ClassScore> Scores, int[][] Confusion)
{
    /// <summary>For a continuous decoder.</summary>
    public MotionTest? MotionTest { get; init; }

    /// <summary>For whole motions.</summary>
    public Segmentation? Segmentation { get; init; }

    /// <summary>Over the classes that were made; one that was never decided counts as 0.</summary>
    public ClassScore Mean =>
        new("mean", Made(score => score.Precision), Made(score => score.Recall), Made(score => score.F1));

    public static ClassMetrics Of(IReadOnlyList<ReplayedTrial> trials, string[] labels)
    {
        int[][] confusion = [.. labels.Select(_ => new int[labels.Length])];
        foreach (ReplayedTrial trial in trials)
        {
            foreach (Decision decision in trial.Settled.Where(decision => decision.Verdict is not null))
            {
                confusion[Array.IndexOf(labels, trial.Trial.Label)][decision.Verdict!.Value.Label]++;
            }
        }

        return From(confusion, labels, trials.Sum(trial => trial.Settled.Count())) with
        {
            MotionTest = MotionTest.Of(trials, labels),
        };
    }

    /// <summary>A trial counts once, by the longest motion found in it. If none is found, that is a decision for rest.</summary>
    public static ClassMetrics OfWholeMotions(IReadOnlyList<ReplayedTrial> trials, string[] motions)
    {
        string[] labels = [.. motions, Motions.Rest];
        int[][] confusion = [.. labels.Select(_ => new int[labels.Length])];
        foreach (ReplayedTrial trial in trials)
        {
            int decided = trial
                .Decisions.Select(decision => decision.Event)
                .MaxBy(found => found?.Duration)
                ?.Verdict.Label
                ?? motions.Length;
            confusion[Array.IndexOf(labels, trial.Trial.Label)][decided]++;
        }

        return From(confusion, labels, trials.Count) with
        {
            Segmentation = Segmentation.Of(trials, motions),
        };
    }

    private static ClassMetrics From(int[][] confusion, string[] labels, int total)
    {
        static double? Percent(int part, int whole) => whole == 0 ? null : 100.0 * part / whole;
        ClassScore[] scores =
        [
            .. labels.Select(
                (label, k) =>
                {
                    (int right, int made, int decided) = (
                        confusion[k][k],
                        confusion[k].Sum(),
                        confusion.Sum(row => row[k])
                    );
                    return new ClassScore(
                        label,
                        Percent(right, decided),
                        Percent(right, made),
                        Percent(2 * right, made + decided)
                    );
                }
            ),
        ];
        return new ClassMetrics(Percent(confusion.Select((row, k) => row[k]).Sum(), total) ?? 0, scores, confusion);
    }

    private double? Made(Func<ClassScore, double?> pick) =>
        Scores.Where(score => score.Recall is not null).Select(score => (double?)(pick(score) ?? 0)).Average();
}
