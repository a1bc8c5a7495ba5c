using ProstheticController.Decoding;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>Mean absolute errors, in percent of a target of 1. Null where no trial had such an effort.</summary>
public sealed record DofScore(string Dof, double R2, double Error, double? LowEffortError, double? HighEffortError);

/// <param name="Trace">Every decision that was counted, with the trials end to end.</param>
public sealed record RegressionMetrics(
    double R2,
    IReadOnlyList<DofScore> Scores,
    IReadOnlyList<(float[] Truth, DofValues Estimate)> Trace
)
{
    /// <summary>Ameri's line between low and high effort, on the largest of a moment's targets.</summary>
    private const float HighEffort = 0.4f;

    public static RegressionMetrics Of(IEnumerable<ReplayedTrial> trials, TrialList list, string[] dofs)
    {
        int[] columns = [.. dofs.Select(dof => list.Dofs.ToList().IndexOf(dof))];
        (float[] Truth, DofValues Estimate)[] trace =
        [
            .. from trial in trials
            from decision in trial.Settled
            let frame = Math.Min(
                (int)Math.Round(decision.TimeS * list.Layout.RateHz),
                trial.Trial.Frames.Length / list.Layout.Channels
            ) - 1
            select (
                columns.Select(column => trial.Trial.TargetAt(frame, list.Dofs.Count)[column]).ToArray(),
                decision.Estimates
            ),
        ];
        return new(RSquared.Of(trace), [.. dofs.Select((name, dof) => Score(name, dof, trace))], trace);
    }

    private static DofScore Score(string name, int dof, (float[] Truth, DofValues Estimate)[] trace)
    {
        double? Error(Func<float, bool> effort) =>
            trace
                .Where(pair => effort(pair.Truth.Max(Math.Abs)))
                .Select(pair => (double?)100 * Math.Abs(pair.Truth[dof] - pair.Estimate[dof]))
                .Average();
        (float[], DofValues)[] alone =
        [
            .. trace.Select(pair =>
            {
                DofValues estimate = default;
                estimate[0] = pair.Estimate[dof];
                return (new[] { pair.Truth[dof] }, estimate);
            }),
        ];
        return new DofScore(
            name,
            RSquared.Of(alone),
            Error(_ => true) ?? 0,
            Error(effort => effort < HighEffort),
            Error(effort => effort >= HighEffort)
        );
    }
}
