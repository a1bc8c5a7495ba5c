using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Clinic.Exercises;

namespace ProstheticController.Cli.Verbs;

internal static class FittsVerb
{
    public static Command Create()
    {
        var rehearsal = new RehearsalOptions();
        Command verb = rehearsal.Verb(
            "fitts",
            "Have the simulated wearer take the whole Fitts test, as fast as it goes."
        );
        verb.SetAction(
            (parsed, cancel) =>
            {
                FittsResult result = rehearsal
                    .Run(
                        parsed,
                        (profile, tuning, seed) => new FittsTest(profile, tuning, FittsTarget.All.Count, seed),
                        cancel
                    )
                    .Result;
                Console.WriteLine(parsed.GetValue(rehearsal.Json) ? Json(result).ToJsonString() : Text(result));
                return Task.CompletedTask;
            }
        );
        return verb;
    }

    private static JsonObject Json(FittsResult result) =>
        new()
        {
            ["simulated"] = true,
            ["targets"] = result.Trials.Count,
            ["completion_rate"] = result.CompletionRate,
            ["throughput"] = result.Throughput,
            ["overshoot"] = result.Overshoot,
            ["path_efficiency"] = result.PathEfficiency,
        };

    private static string Text(FittsResult result) =>
        $"""
            simulated wearer, {result.Trials.Count} targets, steering with {string.Join(" and ", result.Joints)}
            completion       {result.CompletionRate:0.0} %
            throughput       {result.Throughput ?? 0:0.00} bits/s
            overshoot        {result.Overshoot:0.00} a target
            path efficiency  {result.PathEfficiency ?? 0:0.0} %
            """;
}
