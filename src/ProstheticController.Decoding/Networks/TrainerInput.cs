using MathNet.Numerics.Distributions;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>Writes the finished tensors that <c>models/job.py</c> describes.</summary>
internal sealed class TrainerInput(TrainerJob job, Profile profile, TrainingSet set)
{
    private const int NoisyCopies = 2;

    /// <summary>Xia's signal-to-noise ratio of 20, taken as decibels.</summary>
    private const double NoiseShare = 0.1;

    private readonly NetworkFeed _feed = new(profile);

    public int Width => _feed.Width;

    public void Write(Example[] validation, Example[] probes, int seed)
    {
        var kind = DecoderKind.Named(profile.Decoder);
        job.Write<float>("validation.f32", Inputs(validation, set.Signals));
        job.Write<float>("probe.f32", Inputs(probes, set.Signals));
        if (kind.FollowsContractions)
        {
            WriteUnbroken(new Random(seed));
        }
        else if (kind.Input == NetworkInput.Samples)
        {
            WriteSamples();
        }
        else
        {
            WriteFeatures(kind.Input == NetworkInput.SpectrumAndState ? NoisyCopies : 0, new Random(seed));
        }

        WriteLevels();
    }

    private void WriteLabels(Example[] examples)
    {
        job.Write<int>("labels.i32", [.. examples.Select(example => example.Label)]);
        job.Write<int>("folds.i32", [.. examples.Select(example => example.Fold)]);
        job.Write<float>("targets.f32", [.. WindowSchemeModel.Of(profile).NetworkTargets(profile, set, examples)]);
    }

    private void WriteFeatures(int noisyCopies, Random random)
    {
        Example[] examples = set.Every(set.FrontEnd.StepMs);
        IEnumerable<Signal[]> noisy = Enumerable.Range(0, noisyCopies).Select(_ => Noisy(random));
        WriteLabels(examples);
        job.Write<float>(
            "inputs.f32",
            [.. noisy.Prepend(set.Signals).SelectMany(signals => Inputs(examples, signals))]
        );
    }

    private float[] Inputs(Example[] examples, Signal[] signals)
    {
        int size = set.Layout.Channels * Width;
        float[] inputs = new float[examples.Length * size];
        foreach ((int index, Example example) in examples.Index())
        {
            _feed.Write(signals[example.Trial].Cut(example.End, set.WindowFrames), inputs.AsSpan(index * size, size));
        }

        return inputs;
    }

    /// <summary>The trials with white noise added before the filters.</summary>
    private Signal[] Noisy(Random random) =>
        [
            .. set.Trials.Select(trial => new Signal(
                [
                    .. trial.Frames.Select(
                        (sample, at) =>
                            (float)
                                Normal.Sample(
                                    random,
                                    sample,
                                    NoiseShare * set.Statistics.Deviations[at % set.Layout.Channels]
                                )
                    ),
                ],
                set.Layout,
                set.FrontEnd
            )),
        ];

    private void WriteSamples()
    {
        int[] starts = WriteSignal(set.Signals);
        WriteLabels(set.Examples);
        job.Write<int>("ends.i32", [.. set.Examples.Select(example => starts[example.Trial] + example.End)]);
    }

    private void WriteUnbroken(Random random)
    {
        var recording = new UnbrokenRecording(set, ChannelSet.Of(profile.UnusedChannels));
        var use = new MadeUpRecording(profile, set, random);
        int start = WriteSignal([recording.Signal, use.Signal])[1];
        UnbrokenExample[] examples =
        [
            .. recording.Examples,
            .. use.Examples.Select(example => example with { End = start + example.End }),
        ];
        job.Write<int>("labels.i32", [.. examples.Select(example => example.Label)]);
        job.Write<int>("other_labels.i32", [.. examples.Select(example => example.OtherLabel)]);
        job.Write<int>("folds.i32", [.. examples.Select(example => example.Fold)]);
        job.Write<int>("ends.i32", [.. examples.Select(example => example.End)]);
    }

    /// <summary>Windows overlap too much to write out, so the trainer gets the z-scores once, and where each window ends.</summary>
    /// <returns>The frame at which each signal starts.</returns>
    private int[] WriteSignal(Signal[] signals)
    {
        int channels = set.Layout.Channels;
        int[] starts = new int[signals.Length + 1];
        for (int trial = 0; trial < signals.Length; trial++)
        {
            starts[trial + 1] = starts[trial] + signals[trial].Length;
        }

        float[] frames = new float[starts[^1] * channels];
        foreach ((Signal signal, int start) in signals.Zip(starts))
        {
            for (int frame = 0; frame < signal.Length; frame++)
            {
                set.Statistics.Standardise(signal.Cut(frame + 1, 1), frames.AsSpan((start + frame) * channels));
            }
        }

        job.Write<float>("signal.f32", frames);
        return starts;
    }

    /// <summary>What the virtual channel learns from, and the noise that it scales.</summary>
    private void WriteLevels()
    {
        Example[] steps = set.Every(set.FrontEnd.StepMs);
        float[] levels = new float[steps.Length * set.Layout.Channels];
        foreach ((int step, Example example) in steps.Index())
        {
            VirtualChannel.Measure(set.WindowOf(example), set.Statistics, levels.AsSpan(step * set.Layout.Channels));
        }

        job.Write<float>("levels.f32", levels);
        job.Write<float>("carrier.f32", WindowPatch.Carrier(set.Layout, set.FrontEnd));
    }
}
