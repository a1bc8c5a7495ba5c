using System.Numerics.Tensors;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>
/// Groups a regression's targets into classes, by k-means. A closed-form regressor is then a classifier whose
/// probabilities weigh those classes' targets, and it rides through failed electrodes just as a classifier does.
/// </summary>
internal static class TargetClasses
{
    private const int MostClasses = 48;
    private const int Rounds = 20;
    private const int MostPoints = 5000;

    /// <summary>Returns the windows sorted into classes, and each class's targets.</summary>
    /// <exception cref="InputException">The targets hardly vary.</exception>
    public static (TrainingSet Set, float[][] Targets) Group(FilteredTrials filtered)
    {
        (TrialList list, TrialList cues) = (filtered.List, AsCues(filtered.List));
        float[]?[] TargetsOf(string?[] labels, int trial) =>
            [
                .. labels.Select(
                    (label, frame) =>
                        label == cues.Trials[trial].Label
                            ? list.Trials[trial].TargetAt(frame, list.Dofs.Count).ToArray()
                            : null
                ),
            ];

        float[]?[][] targets = [.. CueLabels.Find(cues, filtered).Select(TargetsOf)];
        float[][] centres = Find(
            [.. targets.SelectMany(trial => trial).OfType<float[]>()],
            list.Layout.FramesIn(1000 * TrainingSet.LeastSecondsPerClass)
        );
        if (centres.Length < 2)
        {
            throw new InputException(
                $"{list.Source}: its targets hardly vary",
                "record a second or more each of rest and of every motion"
            );
        }

        string[] names = [.. centres.Select((_, index) => $"target {index + 1}")];
        string?[] Named(float[]?[] trial) =>
            [.. trial.Select(target => target is null ? null : names[KMeans.Nearest(centres, target)])];
        return (new TrainingSet(filtered, names, [.. targets.Select(Named)]), centres);
    }

    /// <param name="targets">One for each usable window.</param>
    /// <param name="least">How many windows a class needs; those of a smaller one go to the nearest others.</param>
    private static float[][] Find(IReadOnlyList<float[]> targets, int least)
    {
        int stride = 1 + (targets.Count / MostPoints);
        float[][] points = [.. targets.Where((_, index) => index % stride == 0)];

        // Starting from the farthest point each time gives every constant target a class of its own.
        List<float[]> centres = [.. points.Take(1)];
        float[] gaps = [.. points.Select(_ => float.PositiveInfinity)];
        while (centres.Count is > 0 and < MostClasses)
        {
            gaps = [.. gaps.Zip(points, (gap, point) => Math.Min(gap, TensorPrimitives.Distance(point, centres[^1])))];
            if (gaps.Max() == 0)
            {
                break;
            }

            centres.Add(points[TensorPrimitives.IndexOfMax<float>(gaps)]);
        }

        float[][] found = [.. centres];
        for (int round = 0; found.Length > 0; round++)
        {
            IGrouping<int, float[]>[] groups = [.. KMeans.Group(points, found).OrderBy(group => group.Count())];

            // The sample is only an estimate of each class's size, hence the margin.
            bool tooSmall = groups[0].Count() * stride < 1.25 * least;
            if (round >= Rounds && !tooSmall)
            {
                break;
            }

            found = [.. groups.Skip(tooSmall && round > 0 ? 1 : 0).Select(KMeans.Mean)];
        }

        return found;
    }

    /// <summary>A constant target holds only during the contraction, like a label; a measured one holds throughout, like rest.</summary>
    private static TrialList AsCues(TrialList list) =>
        list with
        {
            Trials =
            [
                .. list.Trials.Select(trial =>
                    trial with
                    {
                        Label =
                            trial.Targets.Length == list.Dofs.Count && trial.Targets.Any(target => target != 0)
                                ? "target"
                                : Motions.Rest,
                    }
                ),
            ],
        };
}
