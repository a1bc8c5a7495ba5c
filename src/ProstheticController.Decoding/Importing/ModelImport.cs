using System.Diagnostics;
using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Microsoft.ML.OnnxRuntime;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;

namespace ProstheticController.Decoding.Importing;

/// <summary>Makes a user's own model a profile's network, once it has run soundly on the held-out windows.</summary>
internal static class ModelImport
{
    /// <summary>Enough for a median, and few enough that a very slow model is soon refused.</summary>
    private const int TimedRuns = 15;

    /// <summary>The rest of the step needs time too, and a board is slower than most machines that train.</summary>
    private const double EasyShareOfStep = 0.25;

    /// <summary>Between two answers to one window. Dropout that was left on gives far more.</summary>
    private const float MostWavering = 1e-3f;

    /// <summary>Probabilities that were summed in single precision may pass 1 by this.</summary>
    private const float Rounding = 1e-4f;

    /// <exception cref="InputException">The model has other shapes, fails, or is too slow.</exception>
    public static Profile AddNetwork(Profile profile, TrainingSet set, FitOptions options, CancellationToken cancel)
    {
        (ModelFile file, var scheme) = (options.Model!, WindowSchemeModel.Of(profile));
        int outputs = scheme.NetworkOutputs(profile);
        string meaning = $"one for each of {string.Join(", ", profile.Regression?.Dofs ?? profile.Labels)}";
        ModelBinding binding = new ModelShapes(file, set.Layout.Channels, set.WindowFrames, outputs, meaning).Bind();
        var network = new NetworkModel(GaussianModel.None.Calibration) { Onnx = file.Onnx, Binding = binding };

        HeldOutWindow[] heldOut = TryOut(profile with { Network = network }, set, outputs, options, cancel);
        bool givesProbabilities =
            profile.Regression is null
            && heldOut.All(window => window.Outputs.All(value => value is >= -Rounding and <= 1 + Rounding));
        if (givesProbabilities)
        {
            heldOut =
            [
                .. heldOut.Select(each => each with { Outputs = [.. each.Outputs.Select(ImportedDecoder.ScoreOf)] }),
            ];
        }

        options.Note(
            $"{file.Path}: its output {InputException.Quote(binding.OutputName)} is taken as "
                + (
                    profile.Regression is not null ? "estimates"
                    : givesProbabilities ? "probabilities"
                    : "logits"
                )
        );
        return profile with
        {
            Network = network with
            {
                Calibration = scheme.CalibrateNetwork(profile, set, heldOut),
                Binding = binding with { GivesProbabilities = givesProbabilities },
            },
        };
    }

    private static HeldOutWindow[] TryOut(
        Profile profile,
        TrainingSet set,
        int outputs,
        FitOptions options,
        CancellationToken cancel
    )
    {
        string path = options.Model!.Path;
        try
        {
            using var decoder = new ImportedDecoder(profile);
            Example[] examples = [.. set.AtLiveSteps().Where(example => example.Fold == 0)];
            RequireSteadyAndQuick(() => Answer(examples[0]), set.FrontEnd.StepMs, path, options.Note);
            return [.. examples.Select(example => new HeldOutWindow(example, Answer(example)))];

            float[] Answer(Example example)
            {
                cancel.ThrowIfCancellationRequested();
                float[] given = new float[outputs];
                decoder.Decode(set.WindowOf(example), given);
                return TensorPrimitives.IsFiniteAll<float>(given)
                    ? given
                    : throw new InputException(
                        $"{path}: gives NaN or infinity for a held-out window",
                        "check that its training converged, and that it takes no logarithm of 0"
                    );
            }
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException(
                $"{path}: fails on a held-out window ({ModelShapes.Reason(error)})",
                "export a model whose output has the same shape for every window",
                error
            );
        }
    }

    private static void RequireSteadyAndQuick(Func<float[]> answer, double stepMs, string path, Action<string> note)
    {
        float[] first = answer();
        double[] timesMs = new double[TimedRuns];
        for (int run = 0; run < TimedRuns; run++)
        {
            long start = Stopwatch.GetTimestamp();
            float[] again = answer();
            timesMs[run] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            if (TensorPrimitives.Distance(first, again) > MostWavering * TensorPrimitives.Norm(first))
            {
                throw new InputException(
                    $"{path}: gives different answers to the same window",
                    "export it for inference, as after eval() in PyTorch"
                );
            }
        }

        double tookMs = timesMs.Median();
        string speed = $"{path}: takes {tookMs:0.00} ms for a window here, and a step is {stepMs} ms";
        if (tookMs > stepMs)
        {
            throw new InputException(speed, "train a smaller model, export it for a batch of 1, or lengthen --step-ms");
        }

        note(
            tookMs > EasyShareOfStep * stepMs
                ? $"warning: {speed}; a slower board may fall back on the closed form"
                : speed
        );
    }
}
