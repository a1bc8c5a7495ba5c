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
    private const int DecisionsToComplete = 10;
    private const double LimitS = 5;

    public static MotionTest Of(IEnumerable<ReplayedTrial> trials, string[] labels)
    {
        double[][] times =
        [
            .. trials
                .Where(trial => trial.Trial.Label != Motions.Rest)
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
/// <param name="Confusion">Counts of decisions: a row for each true class, a column for each decided one.</param>
public sealed record ClassMetrics(
    double Accuracy,
    IReadOnlyList<ClassScore> Scores,
    int[][] Confusion,
    MotionTest MotionTest
)
{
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
        double accuracy = Percent(
            confusion.Select((row, k) => row[k]).Sum(),
            trials.Sum(trial => trial.Settled.Count())
        ) ?? 0;
        return new ClassMetrics(accuracy, scores, confusion, MotionTest.Of(trials, labels));
    }

    private double? Made(Func<ClassScore, double?> pick) =>
        Scores.Where(score => score.Recall is not null).Select(score => (double?)(pick(score) ?? 0)).Average();
}
