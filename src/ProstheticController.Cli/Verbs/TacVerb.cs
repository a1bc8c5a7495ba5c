using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Modelling;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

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
            Limb.Names.Length,
            "How many each posture moves. Default: 1."
        );
        Option<string> recording = Usage.Text(
            "--recording",
            "FILE",
            "Have a modelled wearer take it with this labelled EMG. That compares controllers, and does not predict a person."
        );
        Option<string> controller = Usage.Text(
            "--controller",
            "PROGRAM",
            "With --recording: steer with this program, which answers as replay - --lockstep does."
        );
        var reading = new RecordingOptions();
        Command verb = rehearsal.Verb("tac", "Have the simulated wearer take the TAC test, as fast as it goes.");
        verb.Add(joints);
        verb.Add(recording);
        verb.Add(controller);
        verb.SetAction(
            (parsed, cancel) =>
            {
                (int each, string? path, string? other) = (
                    parsed.GetValue(joints) ?? 1,
                    parsed.GetValue(recording),
                    parsed.GetValue(controller)
                );
                PostureResult Recorded()
                {
                    (Profile profile, Tuning tuning, int seed) = rehearsal.Read(parsed);
                    TrialList trials = TrialList.Read(path, reading.Read(parsed, Terminal.Say, cancel));
                    var test = new RecordedTest(trials, profile, tuning, seed, Terminal.Say);
                    using LockstepController? program = other is null
                        ? null
                        : new(other, profile.Layout.Channels, cancel);
                    return program is null
                        ? test.Take(each, Postures, cancel)
                        : test.Take(each, Postures, program.Decide, cancel);
                }

                PostureResult result =
                    path is not null ? Recorded()
                    : other is not null
                        ? throw new InputException("--controller needs real EMG", "add --recording FILE")
                    : rehearsal
                        .Run(
                            parsed,
                            (profile, tuning, seed) => PostureTask.Tac(profile, tuning, each, Postures, seed),
                            cancel
                        )
                        .Result;
                Console.WriteLine(
                    parsed.GetValue(rehearsal.Json)
                        ? Json(result).ToJsonString()
                        : Text(result, path is null ? "simulated wearer" : "modelled wearer with recorded EMG")
                );
                return Task.CompletedTask;
            }
        );
        return reading.AddTo(verb, cutsTrials: true);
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

    private static string Text(PostureResult result, string wearer) =>
        $"""
            {wearer}, {result.Trials.Count} postures, joints in each: {result.Joints}
            completion       {result.CompletionRate:0.0} %
            completion time  {result.CompletionS ?? 0:0.0} s
            path efficiency  {result.PathEfficiency ?? 0:0.0} %
            """;
}
