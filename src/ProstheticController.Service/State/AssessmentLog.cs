using System.Text.Json.Serialization;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;

namespace ProstheticController.Service.State;

/// <summary>One test, with what is needed to compare it with another. Exactly one of the results is there.</summary>
/// <param name="Profile">Its name.</param>
public sealed record Assessment(
    int Number,
    DateTimeOffset At,
    string By,
    string Profile,
    int TuningRevision,
    bool Simulated,
    FittsResult? Fitts,
    MotionTestResult? Motion
)
{
    [JsonInclude]
    internal PostureResult? Tac { get; init; }

    [JsonInclude]
    internal LiftResult? Fragile { get; init; }

    /// <summary>Their name at the time.</summary>
    [JsonInclude]
    internal string? Wearer { get; init; }
}

public sealed record FittsSummary(
    int Targets,
    double CompletionRate,
    double? Throughput,
    double Overshoot,
    double? PathEfficiency
)
{
    /// <summary>Those that steered. A test with one joint cannot be compared with a test with two.</summary>
    [JsonInclude]
    internal IReadOnlyList<string>? Joints { get; init; }
}

/// <summary>An assessment without its traces.</summary>
public sealed record AssessmentSummary(
    int Number,
    DateTimeOffset At,
    string Profile,
    int TuningRevision,
    bool Simulated,
    FittsSummary? Fitts,
    MotionTest? Motion
)
{
    [JsonInclude]
    internal TacSummary? Tac { get; init; }

    [JsonInclude]
    internal LiftSummary? Fragile { get; init; }
}

internal sealed record LiftSummary(int Objects, double LiftedRate, double BrokenRate, double? TimeS);

internal sealed record TacSummary(
    int Postures,
    int Joints,
    double CompletionRate,
    double? CompletionS,
    double? PathEfficiency
);

/// <summary>Every assessment so far, a file each.</summary>
internal sealed class AssessmentLog(StateFolder folder)
{
    private const string Prefix = "assessment-";

    public int NextNumber => Numbers().FirstOrDefault() + 1;

    public void Add(Assessment assessment) => folder.Write($"{Prefix}{assessment.Number}.json", assessment);

    /// <summary>Newest first.</summary>
    public IEnumerable<Assessment> All() => Numbers().Select(Read);

    /// <exception cref="Refusal">There is none of that number.</exception>
    public Assessment Read(int number) =>
        folder.Read<Assessment>($"{Prefix}{number}.json") ?? throw Refusal.NotFound($"there is no assessment {number}");

    /// <summary>Newest first.</summary>
    public AssessmentSummary[] Summaries() =>
        [
            .. All()
                .Select(each => new AssessmentSummary(
                    each.Number,
                    each.At,
                    each.Profile,
                    each.TuningRevision,
                    each.Simulated,
                    each.Fitts is { } fitts
                        ? new(
                            fitts.Trials.Count,
                            fitts.CompletionRate,
                            fitts.Throughput,
                            fitts.Overshoot,
                            fitts.PathEfficiency
                        )
                        {
                            Joints = fitts.Joints,
                        }
                        : null,
                    each.Motion?.Overall
                )
                {
                    Fragile = each.Fragile is { } lifts
                        ? new(lifts.Trials.Count, lifts.LiftedRate, lifts.BrokenRate, lifts.TimeS)
                        : null,
                    Tac = each.Tac is { } tac
                        ? new(tac.Trials.Count, tac.Joints, tac.CompletionRate, tac.CompletionS, tac.PathEfficiency)
                        : null,
                }),
        ];

    private IEnumerable<int> Numbers() =>
        Directory
            .EnumerateFiles(folder.Path, $"{Prefix}*.json")
            .Select(path =>
                int.TryParse(Path.GetFileNameWithoutExtension(path)[Prefix.Length..], out int number) ? number : 0
            )
            .Where(number => number > 0)
            .OrderDescending();
}
