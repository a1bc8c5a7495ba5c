using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control;
using ProstheticController.Control.Records;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Importing;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Cli.Verbs;

internal static class FitVerb
{
    private static readonly string[] RecordingEndings = [".csv", ".tsv", ".txt", ".edf", ".bdf", ".mat"];

    public static Command Create()
    {
        Argument<string?> trials = new("TRIALS")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description =
                "A CSV list of recordings, with the columns file, label and rate_hz; or a labelled recording.",
        };
        Option<string> output = Usage.Text(
            "--out",
            "FILE",
            "The profile to write. An existing one is replaced only on success.",
            required: true
        );
        Option<string> decoder = Usage.Text(
            "--decoder",
            "NAME",
            $"{string.Join(", ", DecoderKind.All.Select(kind => kind.Name))}. Default: covariance, or that of --from."
        );
        Option<string> model = Usage.Text(
            "--model",
            "FILE.onnx",
            "Your own model, trained on what export wrote from the same trials and options. For a regressor, add --decoder onnx-regression."
        );
        Option<string> from = Usage.Text(
            "--from",
            "FILE",
            "An earlier profile, to adapt to a band put on again (one repetition is enough) or to train further. A composite decoder takes its convolutions."
        );
        Option<bool> idle = new("--idle")
        {
            Description =
                "Add the recording to the profile of --from as ordinary activity, whatever its labels. Of a black box, the last 10 s.",
        };
        Option<string> pretrain = Usage.Text(
            "--pretrain",
            "FOLDER",
            "Pictures in MNIST's format, on which a composite decoder first learns its convolutions."
        );
        Option<string> beside = Usage.Text(
            "--beside",
            "FILE",
            "A continuous decoder's profile, to which the composite decoder is added."
        );
        Option<int?> seed = Usage.Number("--seed", "N", 0, int.MaxValue, "Seeds a network's training. Default: 0.");
        Option<int?> batches = Usage.Number(
            "--batches",
            "N",
            2,
            1_000_000,
            "How long a network trains. Default: 1000 for cnn-rnn, or 200 from its pre-trained weights."
        );

        var frontEnd = new FrontEndOptions(
            "64, or that of the decoder's paper",
            "40; for rcnn, 20",
            "whichever the trials show, or that of --from"
        );
        var repertoire = new RepertoireOptions();
        var reading = new RecordingOptions();
        Command verb = new("fit", "Make a wearer's profile from labelled recordings.")
        {
            trials,
            output,
            decoder,
            model,
            frontEnd.Window,
            frontEnd.Step,
            frontEnd.Mains,
            frontEnd.Signal,
            from,
            repertoire.Redo,
            repertoire.Drop,
            idle,
            pretrain,
            beside,
            seed,
            batches,
        };
        verb.SetAction(
            (parsed, cancel) =>
            {
                FitOptions options = frontEnd.Read(parsed) with
                {
                    Decoder = parsed.GetValue(decoder) is { } name ? DecoderKind.Named(name) : null,
                    Model = parsed.GetValue(model) is { } own ? ModelFile.Read(own, cancel) : null,
                    From = parsed.GetValue(from) is { } earlier ? ProfileFile.Load(earlier) : null,
                    Pretraining = parsed.GetValue(pretrain) is { } pictures ? PictureSet.Read(pictures) : null,
                    Beside = parsed.GetValue(beside) is { } continuous ? ProfileFile.Load(continuous) : null,
                    Seed = parsed.GetValue(seed) ?? 0,
                    Batches = parsed.GetValue(batches),
                };
                options = repertoire.Apply(parsed, options);
                if (parsed.GetValue(trials) is not { } path)
                {
                    Drop(parsed.GetRequiredValue(output), options);
                    return Task.CompletedTask;
                }

                int[]? electrodes = reading.NamedElectrodes(
                    parsed,
                    path,
                    options.ChosenDecoder.Model.ChosenElectrodes,
                    cancel
                );
                options = options with { Electrodes = electrodes };
                Fit(
                    note => RepertoireOptions.Suited(Read(note), options),
                    parsed.GetRequiredValue(output),
                    options,
                    cancel
                );
                return Task.CompletedTask;

                TrialList Read(Action<string> note) =>
                    !parsed.GetValue(idle)
                        ? TrialList.Read(
                            path,
                            reading.Read(parsed, note, cancel, keepsAll: electrodes is not null) with
                            {
                                NamesMovements = RecordingOptions.NamesMovementsFor(options.From),
                            }
                        )
                        : UnmeantActivity.Read(
                            path,
                            reading.Read(parsed, note, cancel),
                            options.From ?? throw new InputException("--idle adds to a profile", "name it with --from")
                        );
            }
        );
        return reading.AddTo(verb, cutsTrials: true);
    }

    private static void Fit(
        Func<Action<string>, TrialList> read,
        string outPath,
        FitOptions options,
        CancellationToken cancel
    )
    {
        UserFile.RequireWritable(outPath);
        List<string> notes = [];
        TrialList trials = read(notes.Add);
        RequireNoRecording(outPath);
        Profile profile = ProgressBar.Show("training", progress =>
            Fitter.Fit(trials, options with { Progress = progress, Note = notes.Add }, cancel)
        );
        ProfileFile.Save(profile, outPath);

        notes.ForEach(Terminal.Say);
        Describe(profile, outPath);
        Console.WriteLine(options.ChosenDecoder.Model.HeldOutLine(profile));
        if (FitReview.ShortfallOf(profile, trials, options, cancel) is { } shortfall)
        {
            string remedy = options.Model is null
                ? "check the labels and the electrodes, and record again"
                : "check that the model was trained on the export of these trials, with the same options";
            Terminal.Say($"warning: {outPath} is unfit to control a limb: {shortfall}; {remedy}");
        }
    }

    /// <summary>All that can be done without trials.</summary>
    private static void Drop(string outPath, FitOptions options)
    {
        if (options is not { From: { } earlier, Dropped.Count: > 0, Redone.Count: 0 })
        {
            throw new InputException("fit needs TRIALS, unless it only drops a motion", "see 'prosthetic fit --help'");
        }

        UserFile.RequireWritable(outPath);
        RequireNoRecording(outPath);
        Profile profile = Repertoire.Without(earlier, options.Dropped);
        ProfileFile.Save(profile, outPath);
        Describe(profile, outPath);
    }

    private static void RequireNoRecording(string outPath)
    {
        if (outPath.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase) && File.Exists(outPath))
        {
            throw new InputException(
                $"{outPath}: looks like a model, which --out would overwrite",
                "name a file such as wearer.profile"
            );
        }

        if (RecordingEndings.Contains(Path.GetExtension(outPath).ToLowerInvariant()) && File.Exists(outPath))
        {
            throw new InputException(
                $"{outPath}: looks like a recording or a list, which --out would overwrite",
                "name a file such as wearer.profile"
            );
        }
    }

    private static void Describe(Profile profile, string outPath)
    {
        FrontEndSettings frontEnd = profile.FrontEnd;
        Console.WriteLine(
            $"{outPath}: {profile.Decoder}, {profile.Outputs()}, {profile.Layout}, "
                + $"{frontEnd.WindowMs} ms window every {frontEnd.StepMs} ms, "
                + profile.SignalKind.Describe(frontEnd)
        );
    }
}
