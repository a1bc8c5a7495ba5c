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

    /// <summary>What held the limb during it, if anything did. The result then says little of the wearer.</summary>
    [JsonInclude]
    internal string? Held { get; init; }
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

    /// <inheritdoc cref="Assessment.Held"/>
    [JsonInclude]
    internal string? Held { get; init; }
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

    private volatile string? _problem;

    /// <summary>Which results could not be read when they were last listed.</summary>
    public string? Problem => _problem;

    /// <summary>That of a deleted result is not given again.</summary>
    public int NextNumber => Numbers("*").DefaultIfEmpty().Max() + 1;

    public void Add(Assessment assessment) => folder.Write(NameOf(assessment.Number), assessment);

    /// <summary>Newest first. One that cannot be read is left out, and told of.</summary>
    public Assessment[] All()
    {
        (List<Assessment> read, List<int> unread) = ([], []);
        foreach (int number in Numbers("json"))
        {
            try
            {
                read.Add(Read(number));
            }
            catch (Exception error) when (error is InputException or IOException or Refusal)
            {
                unread.Add(number);
            }
        }

        _problem = unread switch
        {
            [] => null,
            [int only] => $"test result {only} cannot be read, and is left out",
            _ => $"the test results {string.Join(", ", unread.Order())} cannot be read, and are left out",
        };
        return [.. read.OrderByDescending(each => (each.At, each.Number))];
    }

    /// <exception cref="Refusal">There is none of that number.</exception>
    public void Remove(int number)
    {
        if (!File.Exists(folder[NameOf(number)]))
        {
            throw Missing(number);
        }

        folder.WriteText($"{Prefix}{number}.deleted", "");
        folder.Remove(NameOf(number));
    }

    /// <exception cref="Refusal">There is none of that number.</exception>
    public Assessment Read(int number) => folder.Read<Assessment>(NameOf(number)) ?? throw Missing(number);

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
                    Held = each.Held,
                    Fragile = each.Fragile is { } lifts
                        ? new(lifts.Trials.Count, lifts.LiftedRate, lifts.BrokenRate, lifts.TimeS)
                        : null,
                    Tac = each.Tac is { } tac
                        ? new(tac.Trials.Count, tac.Joints, tac.CompletionRate, tac.CompletionS, tac.PathEfficiency)
                        : null,
                }),
        ];

    private static string NameOf(int number) => $"{Prefix}{number}.json";

    private static Refusal Missing(int number) => Refusal.NotFound($"there is no assessment {number}");

    private IEnumerable<int> Numbers(string extension) =>
        folder
            .Names($"{Prefix}*.{extension}")
            .Select(name =>
                int.TryParse(Path.GetFileNameWithoutExtension(name)[Prefix.Length..], out int number) ? number : 0
            )
            .Where(number => number > 0);
}
