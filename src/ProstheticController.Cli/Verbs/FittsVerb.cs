using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Simulation;

namespace ProstheticController.Cli.Verbs;

internal static class FittsVerb
{
    public static Command Create()
    {
        var limb = new LimbOptions();
        Option<int?> person = Usage.Number(
            "--person",
            "N",
            0,
            int.MaxValue,
            "The simulated person on whom the profile was fitted. Default: 0."
        );
        Option<int?> seed = Usage.Number(
            "--seed",
            "N",
            0,
            int.MaxValue,
            "Seeds the signal and the targets' order. Default: 1."
        );
        Option<bool> json = new("--json") { Description = "Print JSON." };
        Command verb = new("fitts", "Have the simulated wearer take the whole Fitts test, as fast as it goes.")
        {
            limb.Profile,
            limb.File,
            person,
            seed,
            json,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                Config config = limb.Read(parsed);
                Profile profile = config.LoadProfile();
                Tuning tuning = config.TuningFor(profile);
                int chosen = parsed.GetValue(seed) ?? SimulatedWearer.LiveSeed;
                var wearer = new SimulatedWearer(
                    profile.Layout,
                    profile.SignalKind,
                    parsed.GetValue(person) ?? 0,
                    chosen
                );
                FittsResult result = Rehearsal
                    .Run(new FittsTest(profile, tuning, FittsTarget.All.Count, chosen), tuning, wearer, cancel: cancel)
                    .Result;
                Console.WriteLine(parsed.GetValue(json) ? Json(result).ToJsonString() : Text(result));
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
