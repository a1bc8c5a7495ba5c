using ProstheticController.Control;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>What became of the trials of whole motions, in percent.</summary>
/// <param name="Split">More than one motion was found.</param>
/// <param name="ActedRightly">Rejection let the right one through, and no other.</param>
/// <param name="ActedWrongly">It let a wrong one through; of all the trials, those of rest too.</param>
public sealed record Segmentation(
    double FoundOnce,
    double Missed,
    double Split,
    double ActedRightly,
    double ActedWrongly
)
{
    /// <summary>Null if every trial is of rest.</summary>
    public static Segmentation? Of(IReadOnlyList<ReplayedTrial> trials, string[] labels)
    {
        (int Found, bool[] Right)[] motions =
        [
            .. trials
                .Where(trial => trial.Trial.Label != Motions.Rest)
                .Select(trial =>
                {
                    Decision[] events = [.. trial.Decisions.Where(decision => decision.Event is not null)];
                    return (
                        events.Length,
                        events
                            .Where(each => each.EventAccepted)
                            .Select(each => labels[each.Event!.Value.Verdict.Label] == trial.Trial.Label)
                            .ToArray()
                    );
                }),
        ];
        double Percent(Func<(int Found, bool[] Right), bool> holds) => 100.0 * motions.Count(holds) / motions.Length;
        return motions.Length == 0
            ? null
            : new(
                Percent(motion => motion.Found == 1),
                Percent(motion => motion.Found == 0),
                Percent(motion => motion.Found > 1),
                Percent(motion => motion.Right is [true]),
                100
                    * trials.Average(trial =>
                        trial.Decisions.Any(each =>
                            each.EventAccepted && labels[each.Event!.Value.Verdict.Label] != trial.Trial.Label
                        )
                            ? 1.0
                            : 0
                    )
            );
    }
}
