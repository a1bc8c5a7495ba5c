using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Fitting;

/// <summary>The sums from which linear discriminant analysis is solved. Folds can be added without a second pass.</summary>
internal sealed class ClassScatter(int classes, int features)
{
    /// <summary>The share by which the covariance is drawn towards its diagonal.</summary>
    private const double Shrinkage = 0.02;

    /// <summary>Keeps a feature that never varied, as a dead channel's may not, from taking a huge weight.</summary>
    private const double LeastVariance = 1e-4;

    private readonly double[] _counts = new double[classes];
    private readonly double[] _sums = new double[classes * features];
    private readonly double[] _products = new double[features * features];
    private readonly double[] _example = new double[features];

    public void Add(ReadOnlySpan<float> values, int label)
    {
        TensorPrimitives.ConvertChecked<float, double>(values, _example);
        _counts[label]++;
        Span<double> sum = _sums.AsSpan(label * features, features);
        TensorPrimitives.Add(sum, _example, sum);
        for (int i = 0; i < features; i++)
        {
            Span<double> upper = _products.AsSpan((i * features) + i, features - i);
            TensorPrimitives.MultiplyAdd(_example.AsSpan(i), _example[i], upper, upper);
        }
    }

    /// <summary>Solves for the examples of all the parts together. Every class is taken as equally likely.</summary>
    public static Discriminants Solve(IEnumerable<ClassScatter> parts)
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
        Matrix<double> means = CreateMatrix.Dense(size, counts.Length, (i, label) =>
            sums[(label * size) + i] / Math.Max(1, counts[label])
        );
        Matrix<double> between = (means * CreateMatrix.DenseOfDiagonalArray(counts)).TransposeAndMultiply(means);
        double examples = counts.Sum();
        Matrix<double> within = CreateMatrix.Dense(size, size, (i, j) =>
        {
            double covariance = (products[(Math.Min(i, j) * size) + Math.Max(i, j)] - between[i, j]) / examples;
            return i == j ? covariance + LeastVariance : (1 - Shrinkage) * covariance;
        });

        // Measuring from the mean of the classes keeps the scores small enough for floats.
        Vector<double> centre = means.RowSums() / counts.Length;
        Matrix<double> weights = within
            .Cholesky()
            .Solve(means.MapIndexed((i, _, mean) => mean - centre[i], Zeros.Include));
        return new Discriminants(
            [.. weights.EnumerateColumns().Select(column => column.ToSingle().ToArray())],
            [
                .. weights
                    .EnumerateColumns()
                    .Select((column, label) => (float)(-column * (means.Column(label) + centre) / 2)),
            ]
        );
    }
}
