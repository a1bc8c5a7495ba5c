using System.Text.Json.Serialization;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Clinic.Exercises;

namespace ProstheticController.Service.State;

/// <summary>One test, with what is needed to compare it with another. Exactly one of the two results is there.</summary>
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
);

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
);

/// <summary>Every assessment so far, a file each.</summary>
internal sealed class AssessmentLog(StateFolder folder)
{
    private const string Prefix = "assessment-";

    public int NextNumber => Numbers().FirstOrDefault() + 1;

    public void Add(Assessment assessment) => folder.Write($"{Prefix}{assessment.Number}.json", assessment);

    /// <exception cref="Refusal">There is none of that number.</exception>
    public Assessment Read(int number) =>
        folder.Read<Assessment>($"{Prefix}{number}.json") ?? throw Refusal.NotFound($"there is no assessment {number}");

    /// <summary>Newest first.</summary>
    public AssessmentSummary[] Summaries() =>
        [
            .. Numbers()
                .Select(Read)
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
                )),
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
