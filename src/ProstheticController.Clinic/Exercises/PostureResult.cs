namespace ProstheticController.Clinic.Exercises;

/// <summary>One attempt at a posture.</summary>
/// <param name="Target">Where each joint was to go, from the middle of its range.</param>
/// <param name="CompletionS">Until it was reached for good, and so without the dwell; null if it never was.</param>
/// <param name="PathEfficiency">The straight way to where it ended, in percent of the way that it took.</param>
internal sealed record PostureTrial(Dictionary<string, double> Target, double? CompletionS, double PathEfficiency);

/// <param name="Joints">How many had to be moved for each posture.</param>
internal sealed record PostureResult(int Joints, IReadOnlyList<PostureTrial> Trials)
{
    public double CompletionRate => 100.0 * Completed.Count() / Trials.Count;

    public double? CompletionS => Completed.Average(trial => trial.CompletionS);

    public double? PathEfficiency => Completed.Average(trial => (double?)trial.PathEfficiency);

    internal IEnumerable<PostureTrial> Completed => Trials.Where(trial => trial.CompletionS is not null);
}
