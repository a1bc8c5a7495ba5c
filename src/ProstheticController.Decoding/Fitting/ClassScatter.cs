using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Fitting;

/// <summary>The sums from which <see cref="Gaussians"/> are estimated. Folds can be added without a second pass.</summary>
internal sealed class ClassScatter(int classes, int features)
{
    private readonly double[] _counts = new double[classes];
    private readonly double[] _sums = new double[classes * features];
    private readonly double[] _products = new double[features * features];
    private readonly double[] _example = new double[features];

    public void Add(ReadOnlySpan<float> values, int label, double weight = 1)
    {
        TensorPrimitives.ConvertChecked<float, double>(values, _example);
        _counts[label] += weight;
        Span<double> sum = _sums.AsSpan(label * features, features);
        TensorPrimitives.MultiplyAdd(_example, weight, sum, sum);
        for (int i = 0; i < features; i++)
        {
            Span<double> upper = _products.AsSpan((i * features) + i, features - i);
            TensorPrimitives.MultiplyAdd(_example.AsSpan(i), weight * _example[i], upper, upper);
        }
    }

    /// <summary>Solves for the examples of all the parts together.</summary>
    public static Gaussians Solve(IEnumerable<ClassScatter> parts)
    {
        ClassScatter[] all = [.. parts];
        double[] Total(Func<ClassScatter, double[]> pick) =>
            [.. pick(all[0]).Select((_, i) => all.Sum(part => pick(part)[i]))];

        (double[] counts, double[] sums, double[] products) = (
            Total(part => part._counts),
            Total(part => part._sums),
            Total(part => part._products)
        );
        int size = all[0]._example.Length;
        double examples = counts.Sum();
        double Mean(int label, int i) => sums[(label * size) + i] / Math.Max(1e-9, counts[label]);
        return Gaussians.From(counts.Length, size, Mean, (i, j) =>
        {
            double within = products[(i * size) + j];
            for (int label = 0; label < counts.Length; label++)
            {
                within -= counts[label] * Mean(label, i) * Mean(label, j);
            }

            return within / examples;
        });
    }
}
