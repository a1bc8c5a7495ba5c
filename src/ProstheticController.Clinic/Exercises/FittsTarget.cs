using System.Numerics;

namespace ProstheticController.Clinic.Exercises;

/// <summary>A circle to bring the cursor into, from the middle of the screen.</summary>
public sealed record FittsTarget(float X, float Y, float Width)
{
    /// <summary>Ameri's 48: eight directions, two distances and three widths.</summary>
    public static IReadOnlyList<FittsTarget> All { get; } =
    [
        .. from eighth in Enumerable.Range(0, 8)
        from distance in (float[])[1, 0.5f]
        from width in (float[])[0.1f, 0.15f, 0.25f]
        select new FittsTarget(distance * float.CosPi(eighth / 4f), distance * float.SinPi(eighth / 4f), width),
    ];

    /// <summary>Shannon and Welford's index, in bits, with Ameri's exponent of 0.5.</summary>
    public double Difficulty => Math.Log2((Width + Centre.Length()) / Math.Sqrt(Width));

    /// <summary>As many for a single joint: the 12 that lie along x, four times each.</summary>
    internal static IReadOnlyList<FittsTarget> AlongALine { get; } =
    [.. All.Where(target => target.Y == 0).SelectMany(target => Enumerable.Repeat(target, 4))];

    internal Vector2 Centre => new(X, Y);
}

/// <summary>One attempt at a target.</summary>
/// <param name="MovementS">Until the cursor came in for good; null if it never did.</param>
/// <param name="Overshoots">How often it came in and left again.</param>
/// <param name="PathEfficiency">The straight way to where it ended, in percent of the way that it took.</param>
/// <param name="Trace">Its x and y, ten times a second or so.</param>
public sealed record FittsTrial(
    FittsTarget Target,
    double? MovementS,
    int Overshoots,
    double PathEfficiency,
    IReadOnlyList<float[]> Trace
);

/// <param name="Joints">Those that moved the cursor along x and y, or along x alone.</param>
public sealed record FittsResult(IReadOnlyList<string> Joints, IReadOnlyList<FittsTrial> Trials)
{
    public double CompletionRate => 100.0 * Completed.Count() / Trials.Count;

    /// <summary>The mean of difficulty ÷ movement time over the completed targets, in bits per second.</summary>
    public double? Throughput => Completed.Average(trial => trial.Target.Difficulty / trial.MovementS);

    public double Overshoot => Trials.Average(trial => trial.Overshoots);

    public double? PathEfficiency => Completed.Average(trial => (double?)trial.PathEfficiency);

    private IEnumerable<FittsTrial> Completed => Trials.Where(trial => trial.MovementS is not null);
}
