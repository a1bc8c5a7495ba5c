using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Inspecting;
using ProstheticController.Recordings;

namespace ProstheticController.Cli.Verbs;

internal static class InspectVerb
{
    public static Command Create()
    {
        Argument<string> recording = new("RECORDING") { Description = RecordingOptions.Formats };
        Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };
        Option<string> report = Usage.Text("--report", "FILE.html", "Also write a page with the signals drawn.");
        var signal = new SignalOption();
        var reading = new RecordingOptions();

        Command verb = new("inspect", "Show a recording's channels, rate, length, unit, labels and health.")
        {
            recording,
            json,
            report,
            signal.Option,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                string? page = Reports.PagePath(parsed, report);
                List<string> notes = [];
                using var reader = new RecordingReader(
                    parsed.GetRequiredValue(recording),
                    reading.Read(parsed, notes.Add, cancel)
                );
                var inspection = Inspection.Of(reader, signal.Read(parsed), cancel);
                Reports.SavePage(page, () => InspectionPage.Of(inspection));
                notes.ForEach(Terminal.Say);
                Console.WriteLine(
                    parsed.GetValue(json)
                        ? inspection.ToJson().ToJsonString()
                        : Reports.Text(inspection.Headline, inspection.Tables())
                );
                return Task.CompletedTask;
            }
        );
        return reading.AddTo(verb);
    }
}
