using System.CommandLine;
using ProstheticController.Clinic.Exporting;
using ProstheticController.Decoding;
using ProstheticController.Recordings;

namespace ProstheticController.Cli.Verbs;

internal static class ExportVerb
{
    public static Command Create()
    {
        Argument<string> trials = new("TRIALS") { Description = "A trial list or a labelled recording, as for fit." };
        Option<string> output = Usage.Text(
            "--out",
            "FILE.npz",
            "The arrays to write. An existing file is replaced only on success.",
            required: true
        );
        Option<string> decoder = Usage.Text(
            "--decoder",
            "NAME",
            "onnx for a classifier's labels, or onnx-regression for targets. Default: onnx."
        );
        Option<string> test = Usage.Text("--test", "TRIALS", "Also export the windows that evaluate scores in these.");
        Option<string> testRepetitions = Usage.Text(
            "--test-repetitions",
            "LIST",
            "Those of --test to use, such as 5-6. Default: all."
        );

        var frontEnd = new FrontEndOptions("64", "40", "whichever the trials show");
        var reading = new RecordingOptions();
        Command verb = new("export", "Write labelled windows for NumPy, to train your own model for fit --model.")
        {
            trials,
            output,
            decoder,
            test,
            testRepetitions,
            frontEnd.Window,
            frontEnd.Step,
            frontEnd.Mains,
            frontEnd.Signal,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                (string path, string outPath) = (parsed.GetRequiredValue(trials), parsed.GetRequiredValue(output));
                (string? testPath, string? repetitions) = (parsed.GetValue(test), parsed.GetValue(testRepetitions));
                DecoderKind kind = Imported(parsed.GetValue(decoder));
                RequireOwnFile(outPath, [path, testPath ?? path]);
                if (testPath is null && repetitions is not null)
                {
                    throw new InputException(
                        "--test-repetitions chooses among the trials of --test",
                        "name them with --test"
                    );
                }

                List<string> notes = [];
                var export = new WindowExport(
                    TrialList.Read(path, reading.Read(parsed, notes.Add, cancel)),
                    frontEnd.Read(parsed) with
                    {
                        Decoder = kind,
                        Note = notes.Add,
                    }
                );
                if (testPath is not null)
                {
                    ReadOptions options = reading.ReadFor(parsed, notes.Add, testPath, export.Profile, cancel);
                    export.AddTest(TrialList.Read(testPath, options with { Repetitions = repetitions }));
                }

                export.Save(outPath, cancel);
                Array.ForEach([.. notes.Distinct()], Terminal.Say);
                Console.WriteLine(
                    $"{outPath}: windows of {export.Profile.Layout.Channels} channels by {export.WindowFrames} samples; "
                        + string.Join(", ", export.Counts.Select(split => $"{split.Value} {split.Key}"))
                );
                return Task.CompletedTask;
            }
        );
        return reading.AddTo(verb, cutsTrials: true);
    }

    private static DecoderKind Imported(string? name) =>
        (name is null ? DecoderKind.Onnx : DecoderKind.Named(name)) is { IsImported: true } kind
            ? kind
            : throw new InputException($"fit trains {name} itself", "give --decoder onnx or onnx-regression");

    private static void RequireOwnFile(string outPath, string[] inputs)
    {
        if (!outPath.EndsWith(".npz", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{InputException.Quote(outPath)} does not end in .npz",
                "name a file such as windows.npz"
            );
        }

        if (inputs.Any(input => File.Exists(input) && Path.GetFullPath(input) == Path.GetFullPath(outPath)))
        {
            throw new InputException($"{outPath}: is the recording, which --out would overwrite", "name another file");
        }

        UserFile.RequireWritable(outPath);
    }
}
