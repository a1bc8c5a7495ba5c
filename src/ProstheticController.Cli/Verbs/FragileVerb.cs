using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Cli.Verbs;

internal static class FragileVerb
{
    private const int UsualObjects = 40;

    public static Command Create()
    {
        var rehearsal = new RehearsalOptions();
        Option<string> hand = Usage.Text(
            "--hand",
            "HAND",
            $"{string.Join(", ", BenchLimb.Names)}. Default: the first."
        );
        Option<int?> objects = Usage.Number("--objects", "N", 1, Lifts.MostObjects, $"Default: {UsualObjects}.");
        Option<bool> blind = new("--no-feedback") { Description = "The controller is told nothing by the hand." };
        Command verb = rehearsal.Verb(
            "fragile",
            "Have the simulated wearer pick up fragile things with an emulated hand."
        );
        verb.Add(hand);
        verb.Add(objects);
        verb.Add(blind);
        verb.SetAction(
            (parsed, cancel) =>
            {
                using var limb = BenchLimb.Named(parsed.GetValue(hand) ?? BenchLimb.Names.First());
                limb.GivesFeedback = !parsed.GetValue(blind);
                (Profile profile, Tuning tuning, int seed) = rehearsal.Read(parsed);
                LiftResult result = LiftStudy.Run(
                    profile,
                    tuning,
                    rehearsal.Wearer(parsed, profile, seed),
                    limb,
                    parsed.GetValue(objects) ?? UsualObjects,
                    seed,
                    cancel
                );
                Console.WriteLine(
                    parsed.GetValue(rehearsal.Json) ? Json(result, limb).ToJsonString() : Text(result, limb)
                );
                return Task.CompletedTask;
            }
        );
        return verb;
    }

    private static JsonObject Json(LiftResult result, BenchLimb limb) =>
        new()
        {
            ["simulated"] = true,
            ["hand"] = limb.Description,
            ["feedback"] = limb.GivesFeedback,
            ["objects"] = result.Trials.Count,
            ["lifted_rate"] = result.LiftedRate,
            ["broken_rate"] = result.BrokenRate,
            ["time_s"] = result.TimeS,
        };

    private static string Text(LiftResult result, BenchLimb limb) =>
        $"""
            simulated wearer, emulated {limb.Description}, feedback {(
                limb.GivesFeedback ? "on" : "off"
            )}, {result.Trials.Count} objects
            lifted unbroken  {result.LiftedRate:0.0} %
            broken           {result.BrokenRate:0.0} %
            time to lift     {result.TimeS ?? 0:0.0} s
            """;
}
