using System.CommandLine;
using ProstheticController.Recordings;
using ProstheticController.Recordings.Edf;
using ProstheticController.Signals;

namespace ProstheticController.Cli.Verbs;

internal static class ConvertVerb
{
    public static Command Create()
    {
        Argument<string> recording = new("RECORDING") { Description = RecordingOptions.Formats };
        Argument<string?> target = new("OUT") { Description = "The same as --out.", Arity = ArgumentArity.ZeroOrOne };
        Option<string> output = Usage.Text("--out", "FILE", "A new file that ends in .csv or .bdf.");
        Option<string> unit = Usage.Text("--to-unit", "V|mV|uV", "Default: the recording's own.");
        var reading = new RecordingOptions();

        Command verb = new("convert", "Write a recording as CSV or BDF+.") { recording, target, output, unit };
        verb.SetAction(
            (parsed, cancel) =>
            {
                string path = parsed.GetValue(output)
                    ?? parsed.GetValue(target)
                    ?? throw new InputException(
                        "convert does not know where to write",
                        "add --out FILE.csv or --out FILE.bdf"
                    );
                List<string> notes = [];
                Convert(
                    parsed.GetRequiredValue(recording),
                    reading.Read(parsed, notes.Add, cancel),
                    Units.Parse(parsed.GetValue(unit), unit.Name),
                    path,
                    cancel
                );
                notes.Distinct().ToList().ForEach(Terminal.Say);
                return Task.CompletedTask;
            }
        );
        return reading.AddTo(verb);
    }

    private static void Convert(string from, ReadOptions options, Unit? unit, string to, CancellationToken cancel)
    {
        string ending = Path.GetExtension(to).ToLowerInvariant();
        if (ending is not (".csv" or ".bdf") || File.Exists(to))
        {
            throw new InputException(
                $"{to}: {(File.Exists(to) ? "exists already" : "is neither CSV nor BDF")}",
                "name a new file that ends in .csv or .bdf"
            );
        }

        UserFile.RequireWritable(to);
        using var recording = new RecordingReader(from, options);
        if (unit is not null && recording.Info.Unit is null)
        {
            throw new InputException(
                $"{from}: does not give its unit, so it cannot be converted",
                "give it with --unit"
            );
        }

        if (ending == ".bdf" && !BdfWriter.KeepsNames(recording.Info))
        {
            options.Note($"{to}: BDF has only ASCII for names, so the channels are numbered instead");
        }

        recording.ConvertTo(unit);
        RecordingSurvey survey = RecordingSurvey.Of(recording, cancel: cancel);
        recording.Rewind();
        UserFile.Save(
            to,
            stream =>
            {
                if (ending == ".csv")
                {
                    Conversion.ToCsv(recording, survey, stream, cancel);
                }
                else
                {
                    Conversion.ToBdf(recording, survey, stream, cancel);
                }
            },
            ownerOnly: true
        );
        Console.WriteLine(
            InputException.Printable(
                $"{to}: {new SensorLayout(recording.Channels, recording.RateHz)}, {survey.Frames} samples"
            )
        );
    }
}
