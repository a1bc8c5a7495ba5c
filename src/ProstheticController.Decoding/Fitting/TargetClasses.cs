using System.Numerics.Tensors;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Fitting;

/// <summary>
/// Groups a regression's targets into classes, by k-means. A closed-form regressor is then a classifier whose
/// probabilities weigh those classes' targets, and it rides through failed electrodes just as a classifier does.
/// </summary>
internal static class TargetClasses
{
    private const int MostClasses = 48;
    private const int Rounds = 20;
    private const int MostPoints = 5000;

    /// <param name="targets">One for each usable window.</param>
    /// <param name="least">How many windows a class needs; those of a smaller one go to the nearest others.</param>
    public static float[][] Find(IReadOnlyList<float[]> targets, int least)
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
            IGrouping<int, float[]>[] groups =
            [
                .. points.GroupBy(point => Nearest(found, point)).OrderBy(group => group.Count()),
            ];

            // The sample is only an estimate of each class's size, hence the margin.
            bool tooSmall = groups[0].Count() * stride < 1.25 * least;
            if (round >= Rounds && !tooSmall)
            {
                break;
            }

            found =
            [
                .. groups
                    .Skip(tooSmall && round > 0 ? 1 : 0)
                    .Select(group => group.First().Select((_, dof) => group.Average(point => point[dof])).ToArray()),
            ];
        }

        return found;
    }

    public static int Nearest(float[][] centres, ReadOnlySpan<float> target)
    {
        (int nearest, float least) = (0, float.PositiveInfinity);
        for (int centre = 0; centre < centres.Length; centre++)
        {
            float distance = TensorPrimitives.Distance(centres[centre], target);
            (nearest, least) = distance < least ? (centre, distance) : (nearest, least);
        }

        return nearest;
    }

    /// <summary>A constant target holds only during the contraction, like a label; a measured one holds throughout, like rest.</summary>
    public static TrialList AsCues(TrialList list) =>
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
