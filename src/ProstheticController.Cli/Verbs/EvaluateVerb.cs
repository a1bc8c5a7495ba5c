using System.CommandLine;
using System.Text;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Cli.Verbs;

internal static class EvaluateVerb
{
    public static Command Create()
    {
        Argument<string> trials = new("TRIALS")
        {
            Description = "A list of recordings on which the profile was not fitted.",
        };
        Option<string> profile = Usage.Text("--profile", "FILE", "The wearer's profile, made by fit.", required: true);
        Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
        Option<string> report = Usage.Text(
            "--report",
            "FILE.html",
            "Also write a page with the confusion matrix or the traces."
        );

        Command verb = new("evaluate", "Measure a profile on labelled recordings.") { trials, profile, json, report };
        verb.SetAction(
            (parsed, cancel) =>
            {
                string? page = parsed.GetValue(report);
                if (page is not null && Path.GetExtension(page).ToLowerInvariant() is not (".html" or ".htm"))
                {
                    throw new InputException($"{page}: is no name for a web page; end it with .html");
                }

                Profile loaded = ProfileFile.Load(parsed.GetRequiredValue(profile));
                var evaluation = Evaluation.Of(
                    TrialList.Read(parsed.GetRequiredValue(trials), Terminal.Say),
                    loaded,
                    cancel
                );
                if (page is not null)
                {
                    UserFile.Save(page, stream => stream.Write(Encoding.UTF8.GetBytes(EvaluationPage.Of(evaluation))));
                }

                if (evaluation.Caveat is { } caveat)
                {
                    Terminal.Say(caveat);
                }

                Console.WriteLine(
                    parsed.GetValue(json) ? EvaluationJson.Of(evaluation).ToJsonString() : Tables(evaluation)
                );
                return Task.CompletedTask;
            }
        );
        return verb;
    }

    private static string Tables(Evaluation evaluation)
    {
        TextTable[] tables =
        [
            .. EvaluationTables.Figures(evaluation),
            .. evaluation.Classes is { } classes ? [EvaluationTables.Confusion(classes)] : (TextTable[])[],
        ];
        return string.Join("\n\n", tables.Select(Aligned).Prepend(EvaluationTables.Headline(evaluation)));
    }

    private static string Aligned(TextTable table)
    {
        int[] widths = [.. table.Rows[0].Select((_, column) => table.Rows.Max(row => row[column].Length))];
        string Line(string[] row) =>
            string.Join(
                "  ",
                row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))
            );
        return string.Join('\n', table.Rows.Select(Line).Prepend(table.Title));
    }
}
