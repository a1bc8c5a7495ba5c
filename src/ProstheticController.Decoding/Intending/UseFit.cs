using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Intending;

/// <summary>Trains a profile's <see cref="UseNetwork"/> on <see cref="MadeUpUse"/>. The same takes always give the same network.</summary>
internal static class UseFit
{
    public const int MostTakesEach = 5;

    /// <summary>Steps of made-up use: for each motion, and in all.</summary>
    private const int StepsEach = 3000;
    private const int MostSteps = 40_000;

    private const int BatchSize = 128;
    private const int LeastBatches = 300;
    private const int Passes = 4;
    private const float LearningRate = 0.015f;

    /// <summary>Adds the trials' takes to any that the profile has kept, and learns from them all.</summary>
    public static Profile Add(Profile profile, IReadOnlyList<Trial> trials, CancellationToken cancel)
    {
        Take[] kept = profile.Use?.Takes ?? [];
        profile = profile with { Use = null };
        MotionPatterns motions = MotionPatterns.OfLabels(profile);
        var cutter = new ContractionCutter(profile, trials);
        (int Motion, Take Take)[] takes =
        [
            .. from motion in motions.Ids.Index()
            let label = motion.Item
            from take in kept.Where(take => take.Label == label)
                .Concat(
                    cutter
                        .Of(profile.Labels[label])
                        .Select(found => Take.Of(label, found, motions.Patterns[motion.Index], motions.Floor))
                )
                .TakeLast(MostTakesEach)
            select (motion.Index, take),
        ];
        var model = new UseModel([.. takes.Select(each => each.Take)]);
        if (takes.DistinctBy(each => each.Motion).Count() == motions.Count)
        {
            (Dense hidden, Dense output) = Train(motions, takes, cancel);
            model = model with { Hidden = hidden.ToRows(), Output = output.ToRows() };
        }

        return profile with
        {
            Use = model,
        };
    }

    private static (Dense Hidden, Dense Output) Train(
        MotionPatterns motions,
        (int, Take)[] takes,
        CancellationToken cancel
    )
    {
        var random = new Random(0);
        (float[] Inputs, int Class)[] examples = ExamplesOf(motions, new MadeUpUse(motions, takes, random));
        (float[] means, float[] scales) = Standardise([.. examples.Select(example => example.Inputs)]);
        var hidden = new LayerInTraining(means.Length, UseNetwork.HiddenUnits, random);
        var output = new LayerInTraining(UseNetwork.HiddenUnits, motions.Count + 1, random);
        (float[] units, float[] blame) = (new float[hidden.Layer.Width], new float[hidden.Layer.Width]);
        float[] errors = new float[output.Layer.Width];
        int batches = Math.Max(LeastBatches, Passes * examples.Length / BatchSize);
        for (int batch = 0; batch < batches; batch++)
        {
            cancel.ThrowIfCancellationRequested();
            for (int drawn = 0; drawn < BatchSize; drawn++)
            {
                (float[] inputs, int truth) = examples[random.Next(examples.Length)];
                hidden.Layer.Rectify(inputs, units);
                output.Layer.Apply(units, errors);

                // The gradient of the cross-entropy is the probabilities less the truth.
                Span<float> scores = errors.AsSpan(0, output.Layer.Outputs);
                TensorPrimitives.Subtract(scores, TensorPrimitives.Max<float>(scores), scores);
                TensorPrimitives.SoftMax(scores, scores);
                errors[truth] -= 1;
                for (int unit = 0; unit < UseNetwork.HiddenUnits; unit++)
                {
                    blame[unit] = units[unit] > 0 ? ShortVectors.Dot<float>(output.Layer.Row(unit), errors) : 0;
                }

                output.Gradient.Accumulate(units, errors);
                hidden.Gradient.Accumulate(inputs, blame);
            }

            float rate = LearningRate * (1 - ((float)batch / batches));
            hidden.Descend(rate);
            output.Descend(rate);
        }

        // The live network takes its inputs as they come.
        Span<float> biases = hidden.Layer.Row(means.Length);
        for (int input = 0; input < means.Length; input++)
        {
            Span<float> row = hidden.Layer.Row(input);
            TensorPrimitives.Multiply(row, scales[input], row);
            TensorPrimitives.MultiplyAdd(row, -means[input], biases, biases);
        }

        return (hidden.Layer, output.Layer);
    }

    private static (float[] Inputs, int Class)[] ExamplesOf(MotionPatterns motions, MadeUpUse use)
    {
        (var recent, var inputs) = (new RecentLevels(motions.Rest.Length, RecentLevels.NowMs), new UseInputs(motions));
        List<(float[], int)> examples = [];
        foreach ((float[] levels, int motion) in use.Steps().Take(Math.Min(MostSteps, StepsEach * motions.Count)))
        {
            float[] values = new float[UseInputs.CountFor(motions.Count)];
            recent.Follow(levels, motions.Rest);
            inputs.Write(recent, values);
            examples.Add((values, motion + 1));
        }

        return [.. examples];
    }

    /// <summary>Turns the examples into z-scores, and returns how.</summary>
    private static (float[] Means, float[] Scales) Standardise(float[][] examples)
    {
        float[] means = new float[examples[0].Length];
        Array.ForEach(examples, example => TensorPrimitives.MultiplyAdd(example, 1f / examples.Length, means, means));
        float[] scales = new float[means.Length];
        foreach (float[] example in examples)
        {
            TensorPrimitives.Subtract(example, means, example);
            TensorPrimitives.MultiplyAdd(example, example, scales, scales);
        }

        // An input that never varies, as a lone electrode's shape, must not be blown up.
        scales = [.. scales.Select(squares => 1 / MathF.Sqrt((squares / examples.Length) + 1e-4f))];
        Array.ForEach(examples, example => TensorPrimitives.Multiply(example, scales, example));
        return (means, scales);
    }

    /// <summary>A layer under Adam with decoupled weight decay (Loshchilov and Hutter 2019).</summary>
    private sealed class LayerInTraining
    {
        private const float Momentum = 0.9f;
        private const float Memory = 0.999f;
        private const float Decay = 0.1f;

        private readonly float[] _means;
        private readonly float[] _squares;
        private int _steps;

        public LayerInTraining(int inputs, int outputs, Random random)
        {
            float Drawn() => ((2 * random.NextSingle()) - 1) / MathF.Sqrt(inputs);
            Layer = new([
                .. Enumerable
                    .Range(0, inputs + 1)
                    .Select(_ => Enumerable.Range(0, outputs).Select(_ => Drawn()).ToArray()),
            ]);
            (Gradient, _means, _squares) = (
                new(inputs, outputs),
                new float[Layer.Weights.Length],
                new float[Layer.Weights.Length]
            );
        }

        public Dense Layer { get; }

        public Dense Gradient { get; }

        public void Descend(float rate)
        {
            _steps++;
            (float meanShare, float squareShare) = (1 - MathF.Pow(Momentum, _steps), 1 - MathF.Pow(Memory, _steps));
            (float[] weights, float[] gradient) = (Layer.Weights, Gradient.Weights);
            for (int at = 0; at < weights.Length; at++)
            {
                _means[at] = float.Lerp(gradient[at], _means[at], Momentum);
                _squares[at] = float.Lerp(gradient[at] * gradient[at], _squares[at], Memory);
                float pull = _means[at] / meanShare / (MathF.Sqrt(_squares[at] / squareShare) + 1e-6f);
                weights[at] -= rate * (pull + (Decay * weights[at]));
            }

            Array.Clear(gradient);
        }
    }
}
