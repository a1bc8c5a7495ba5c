using Microsoft.ML.OnnxRuntime;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Schemes;

namespace ProstheticController.Decoding.Networks;

/// <summary>Has PyTorch train a network on the front end's output, and checks what comes back.</summary>
internal static class NetworkFit
{
    private const int Probes = 200;

    /// <summary>Between the two runtimes' scores, which are log likelihoods; rounding alone gives up to about 0.001.</summary>
    private const float Tolerance = 0.02f;

    public static Profile AddNetwork(
        Profile profile,
        TrainingSet set,
        GaussianFit closedForm,
        FitOptions options,
        CancellationToken cancel
    )
    {
        Example[] validation = [.. set.Every(set.FrontEnd.StepMs).Where(example => example.Fold == 0)];

        // A network with a state is probed step by step, which shows that streaming equals PyTorch's whole sequence.
        Example[] steps = set.Every(set.FrontEnd.StepMs);
        var kind = DecoderKind.Named(profile.Decoder);
        bool streams = kind.Input == NetworkInput.SpectrumAndState || kind.FollowsContractions;
        Example[] probes =
        [
            .. steps.Where((_, index) => streams || index % Math.Max(1, steps.Length / Probes) == 0).Take(Probes),
        ];
        var scheme = WindowSchemeModel.Of(profile);
        int outputs = scheme.NetworkOutputs(profile);

        using var job = new TrainerJob();
        var input = new TrainerInput(job, profile, set);
        input.Write(validation, probes, options.Seed);
        int[]? earlierClasses = null;
        if (options.From is { Network: { } earlier } from)
        {
            job.Write("earlier.npz", earlier.Checkpoint.Span);
            earlierClasses = [.. set.Labels.Select(label => Array.IndexOf(from.Labels, label))];
        }

        job.Run(
            new TrainerSettings(
                profile.Decoder,
                set.Layout.Channels,
                input.Width,
                outputs,
                VirtualChannel.Steps,
                options.Seed,
                options.Batches,
                earlierClasses,
                set.Labels,
                set.Layout.RateHz,
                set.Layout.FramesIn(set.FrontEnd.StepMs)
            ),
            options.Progress,
            cancel
        );

        HeldOutWindow[] heldOut =
        [
            .. validation.Zip(job.Read<float>("validation_scores.f32").Chunk(outputs), (example, given) =>
                new HeldOutWindow(example, given)
            ),
        ];
        var network = new NetworkModel(scheme.CalibrateNetwork(profile, set, heldOut))
        {
            Onnx = job.Read<byte>("network.onnx"),
            VirtualChannel = job.Read<byte>("virtual_channel.onnx"),
            Checkpoint = job.Read<byte>("network.npz"),
        };

        profile = profile with { Network = network };
        using var decoder = new NetworkDecoder(profile);
        float difference = RequireAgreement(decoder, set, probes, job.Read<float>("probe_scores.f32"));
        options.Note($"ONNX Runtime and PyTorch agree to within {difference:0.0e0} on {probes.Length} windows");
        return kind.CanContinue
            ? profile with
            {
                Network = network with
                {
                    Features = FitFeatures(profile, set, cancel).Classes,
                    Combination = kind.FollowsContractions
                        ? CombinationFit.Of(profile, heldOut, closedForm.HeldOut(classes => classes))
                        : null,
                },
            }
            : profile;
    }

    /// <summary>Fits classes to what enters the network's last layer.</summary>
    /// <exception cref="InputException">The network does not run.</exception>
    public static GaussianFit FitFeatures(Profile profile, TrainingSet set, CancellationToken cancel)
    {
        try
        {
            using var network = NetworkDecoder.ForFeatures(profile);
            return new GaussianFit(set, network.Outputs, network.Decode, cancel);
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException(
                $"the profile's network does not run ({error.Message})",
                "fit afresh, without --from",
                error
            );
        }
    }

    /// <summary>Runs the live decoder on windows that PyTorch has scored, and returns the largest difference.</summary>
    internal static float RequireAgreement(IDecoder decoder, TrainingSet set, Example[] probes, float[] expected)
    {
        float[] scores = new float[expected.Length / probes.Length];
        return RequireAgreement(probes.SelectMany(Score), expected);

        IEnumerable<float> Score(Example probe)
        {
            decoder.Decode(set.WindowOf(probe), scores);
            return [.. scores];
        }
    }

    /// <exception cref="InputException">ONNX Runtime's scores are not PyTorch's.</exception>
    internal static float RequireAgreement(IEnumerable<float> found, float[] expected)
    {
        float largest = found.Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(0f, Math.Max);
        return largest <= Tolerance
            ? largest
            : throw new InputException(
                $"the exported network differs from PyTorch's by {largest:0.####}",
                "try another PyTorch version, or --decoder covariance"
            );
    }
}
