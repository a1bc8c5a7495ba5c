using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Cli.Verbs;

internal static class EvaluateVerb
{
    public static Command Create()
    {
        Argument<string> trials = new("TRIALS")
        {
            Description = "A trial list or a labelled recording, on which the profile was not fitted.",
        };
        Option<string> profile = Usage.Text("--profile", "FILE", "The wearer's profile, made by fit.", required: true);
        Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
        Option<string> report = Usage.Text(
            "--report",
            "FILE.html",
            "Also write a page with the confusion matrix or the traces."
        );

        var reading = new RecordingOptions();
        Command verb = new("evaluate", "Measure a profile on labelled recordings.") { trials, profile, json, report };
        verb.SetAction(
            (parsed, cancel) =>
            {
                string? page = Reports.PagePath(parsed, report);
                List<string> notes = [];
                Profile loaded = ProfileFile.Load(parsed.GetRequiredValue(profile));
                var list = TrialList.Read(parsed.GetRequiredValue(trials), reading.Read(parsed, notes.Add));
                var evaluation = Evaluation.Of(list, loaded, cancel);
                Reports.SavePage(page, () => EvaluationPage.Of(evaluation));
                string?[] said =
                [
                    .. notes,
                    Units.Doubt(parsed.GetRequiredValue(trials), list.Unit, loaded.Unit),
                    evaluation.Caveat,
                ];
                Array.ForEach([.. said.OfType<string>()], Terminal.Say);
                Console.WriteLine(
                    parsed.GetValue(json) ? EvaluationJson.Of(evaluation).ToJsonString() : Tables(evaluation)
                );
                return Task.CompletedTask;
            }
        );
        return reading.AddTo(verb, cutsTrials: true);
    }

    private static string Tables(Evaluation evaluation) =>
        Reports.Text(
            EvaluationTables.Headline(evaluation),
            [.. EvaluationTables.Figures(evaluation), .. evaluation.Report.PictureTables]
        );
}
