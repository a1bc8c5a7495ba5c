using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Movement;

namespace ProstheticController.Cli.Verbs;

internal static class TacVerb
{
    private const int Postures = 24;

    public static Command Create()
    {
        var rehearsal = new RehearsalOptions();
        Option<int?> joints = Usage.Number(
            "--joints",
            "N",
            1,
            Limb.Joints.Length,
            "How many each posture moves. Default: 1."
        );
        Command verb = rehearsal.Verb("tac", "Have the simulated wearer take the TAC test, as fast as it goes.");
        verb.Add(joints);
        verb.SetAction(
            (parsed, cancel) =>
            {
                PostureResult result = rehearsal
                    .Run(
                        parsed,
                        (profile, tuning, seed) =>
                            PostureTask.Tac(profile, tuning, parsed.GetValue(joints) ?? 1, Postures, seed),
                        cancel
                    )
                    .Result;
                Console.WriteLine(parsed.GetValue(rehearsal.Json) ? Json(result).ToJsonString() : Text(result));
                return Task.CompletedTask;
            }
        );
        return verb;
    }

    private static JsonObject Json(PostureResult result) =>
        new()
        {
            ["simulated"] = true,
            ["postures"] = result.Trials.Count,
            ["joints"] = result.Joints,
            ["completion_rate"] = result.CompletionRate,
            ["completion_s"] = result.CompletionS,
            ["path_efficiency"] = result.PathEfficiency,
        };

    private static string Text(PostureResult result) =>
        $"""
            simulated wearer, {result.Trials.Count} postures, joints in each: {result.Joints}
            completion       {result.CompletionRate:0.0} %
            completion time  {result.CompletionS ?? 0:0.0} s
            path efficiency  {result.PathEfficiency ?? 0:0.0} %
            """;
}
