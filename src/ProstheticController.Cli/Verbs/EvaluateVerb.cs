using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control.Configuration;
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
            Description =
                "A trial list or a labelled recording, on which the profile was not fitted. An unbroken recording also gives the measures of wear.",
        };
        Option<string> profile = Usage.Text("--profile", "FILE", "The wearer's profile, made by fit.", required: true);
        Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
        Option<string> report = Usage.Text(
            "--report",
            "FILE.html",
            "Also write a page with the confusion matrix or the traces."
        );

        var settings = new SettingOption();
        var learnt = new LearntOptions();
        var reading = new RecordingOptions();
        Command verb = new("evaluate", "Measure a profile on labelled recordings.")
        {
            trials,
            profile,
            json,
            report,
            settings.Option,
            learnt.From,
            learnt.To,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                string? page = Reports.PagePath(parsed, report);
                List<string> notes = [];
                Profile loaded = ProfileFile.Load(parsed.GetRequiredValue(profile));
                Tuning tuning = settings.Apply(parsed, Tuning.For(loaded), loaded);
                ReadOptions options = reading.ReadFor(
                    parsed,
                    notes.Add,
                    parsed.GetRequiredValue(trials),
                    loaded,
                    cancel
                );
                using var recording = new RecordingReader(parsed.GetRequiredValue(trials), options);
                string? unitDoubt = Units.Doubt(recording.Path, recording.Info.Unit, loaded.Unit);
                ReplayHooks? learning = learnt.AreIn(parsed)
                    ? new(replay => learnt.Resume(parsed, replay), replay => learnt.Save(parsed, replay))
                    : null;
                var evaluation = Evaluation.Of(recording, options, loaded, tuning, cancel, learning);
                Reports.SavePage(page, () => EvaluationPage.Of(evaluation));

                // An unbroken recording is read twice, and says the same of itself each time.
                string?[] said = [.. notes.Distinct(), unitDoubt, evaluation.Caveat, .. evaluation.Wear?.Remarks ?? []];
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
