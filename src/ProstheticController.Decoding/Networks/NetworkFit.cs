using Microsoft.ML.OnnxRuntime;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>Has PyTorch train a network on the front end's output, and checks what comes back.</summary>
internal static class NetworkFit
{
    private const int Probes = 200;

    /// <summary>Between the two runtimes' scores, which are log likelihoods; rounding alone gives up to about 0.001.</summary>
    private const float Tolerance = 0.02f;

    public static Profile AddNetwork(Profile profile, TrainingSet set, FitOptions options, CancellationToken cancel)
    {
        Example[] validation = [.. set.Every(set.FrontEnd.StepMs).Where(example => example.Fold == 0)];
        Example[] probes =
        [
            .. set.Examples.Where((_, index) => index % Math.Max(1, set.Examples.Length / Probes) == 0),
        ];

        using var job = new TrainerJob();
        WriteExamples(job, set, validation, probes);
        WriteEnvelopes(job, set);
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
                set.WindowFrames,
                set.Labels.Length,
                VirtualChannel.Steps,
                options.Seed,
                options.Batches,
                earlierClasses
            ),
            options.Progress,
            cancel
        );

        HeldOut[] heldOut =
        [
            .. job.Read<float>("validation_scores.f32")
                .Chunk(set.Labels.Length)
                .Zip(validation, (scores, example) => new HeldOut(scores, example.Label)),
        ];
        var network = new NetworkModel(Calibrator.Fit(heldOut, set.FrontEnd))
        {
            Onnx = job.Read<byte>("network.onnx"),
            VirtualChannel = job.Read<byte>("virtual_channel.onnx"),
            Checkpoint = job.Read<byte>("network.npz"),
        };

        profile = profile with { Network = network };
        using var decoder = new NetworkDecoder(profile);
        float difference = RequireAgreement(decoder, set, probes, job.Read<float>("probe_scores.f32"));
        options.Note($"ONNX Runtime and PyTorch agree to within {difference:0.0e0} on {probes.Length} windows");
        return DecoderKind.Named(profile.Decoder).CanContinue
            ? profile with
            {
                Network = network with { Features = FitFeatures(profile, set, cancel).Classes },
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
                $"the profile's network does not run ({error.Message}); fit afresh, without --from",
                error
            );
        }
    }

    /// <summary>Runs the live decoder on windows that PyTorch has scored, and returns the largest difference.</summary>
    internal static float RequireAgreement(IDecoder decoder, TrainingSet set, Example[] probes, float[] expected)
    {
        float[] scores = new float[set.Labels.Length];
        float largest = 0;
        foreach ((Example probe, float[] wanted) in probes.Zip(expected.Chunk(scores.Length)))
        {
            decoder.Decode(set.WindowOf(probe), scores);
            largest = scores.Zip(wanted, (a, b) => Math.Abs(a - b)).Aggregate(largest, Math.Max);
        }

        return largest <= Tolerance
            ? largest
            : throw new InputException(
                $"the exported network differs from PyTorch's by {largest:0.####}; try another PyTorch version, or --decoder covariance"
            );
    }

    /// <summary>What the virtual channel learns from, and the noise that it scales.</summary>
    private static void WriteEnvelopes(TrainerJob job, TrainingSet set)
    {
        Example[] steps = set.Every(set.FrontEnd.StepMs);
        float[] envelopes = new float[steps.Length * set.Layout.Channels];
        foreach ((int step, Example example) in steps.Index())
        {
            VirtualChannel.Measure(set.WindowOf(example), set.Statistics, envelopes.AsSpan(step * set.Layout.Channels));
        }

        job.Write<float>("envelopes.f32", envelopes);
        job.Write<float>("carrier.f32", WindowPatch.Carrier(set.Layout, set.FrontEnd));
    }

    /// <summary>The trainer gets every trial's z-scores end to end, and where in them each window ends.</summary>
    private static void WriteExamples(TrainerJob job, TrainingSet set, Example[] validation, Example[] probes)
    {
        int channels = set.Layout.Channels;
        int[] starts = new int[set.Signals.Length + 1];
        for (int trial = 0; trial < set.Signals.Length; trial++)
        {
            starts[trial + 1] = starts[trial] + set.Signals[trial].Length;
        }

        float[] frames = new float[starts[^1] * channels];
        foreach ((Signal signal, int start) in set.Signals.Zip(starts))
        {
            for (int frame = 0; frame < signal.Length; frame++)
            {
                set.Statistics.Standardise(signal.Cut(frame + 1, 1), frames.AsSpan((start + frame) * channels));
            }
        }

        int[] Ends(Example[] examples) => [.. examples.Select(example => starts[example.Trial] + example.End)];
        job.Write<float>("signal.f32", frames);
        job.Write<int>("ends.i32", Ends(set.Examples));
        job.Write<int>("labels.i32", [.. set.Examples.Select(example => example.Label)]);
        job.Write<int>("folds.i32", [.. set.Examples.Select(example => example.Fold)]);
        job.Write<int>("validation_ends.i32", Ends(validation));
        job.Write<int>("probe_ends.i32", Ends(probes));
    }
}
