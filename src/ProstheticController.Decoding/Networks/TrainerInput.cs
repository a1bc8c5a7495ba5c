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
        NetworkInput input = DecoderKind.Named(profile.Decoder).Input;
        Example[] examples = input == NetworkInput.Samples ? set.Examples : set.Every(set.FrontEnd.StepMs);
        job.Write<int>("labels.i32", [.. examples.Select(example => example.Label)]);
        job.Write<int>("folds.i32", [.. examples.Select(example => example.Fold)]);
        job.Write<float>("targets.f32", [.. WindowSchemeModel.Of(profile).NetworkTargets(profile, set, examples)]);
        job.Write<float>("validation.f32", Inputs(validation, set.Signals));
        job.Write<float>("probe.f32", Inputs(probes, set.Signals));
        if (input == NetworkInput.Samples)
        {
            WriteSamples();
        }
        else
        {
            var random = new Random(seed);
            IEnumerable<Signal[]> noisy = Enumerable
                .Range(0, input == NetworkInput.SpectrumAndState ? NoisyCopies : 0)
                .Select(_ => Noisy(random));
            job.Write<float>(
                "inputs.f32",
                [.. noisy.Prepend(set.Signals).SelectMany(signals => Inputs(examples, signals))]
            );
        }

        WriteLevels();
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

    /// <summary>Windows overlap too much to write out, so the trainer gets the z-scores once, and where each window ends.</summary>
    private void WriteSamples()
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

        job.Write<float>("signal.f32", frames);
        job.Write<int>("ends.i32", [.. set.Examples.Select(example => starts[example.Trial] + example.End)]);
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
