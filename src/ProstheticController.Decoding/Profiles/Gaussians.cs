using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace ProstheticController.Decoding.Profiles;

/// <summary>Classes as normal distributions with one covariance: the model behind linear discriminant analysis.</summary>
/// <param name="Means">For each class.</param>
/// <param name="Covariance">Its upper triangle: each row starts at the diagonal.</param>
public sealed record Gaussians(float[][] Means, float[][] Covariance)
{
    /// <summary>The share by which the covariance is drawn towards its diagonal.</summary>
    private const double Shrinkage = 0.02;

    /// <summary>Keeps a feature that never varied, as a bridged pair's may not, from taking a huge weight.</summary>
    private const double LeastVariance = 1e-4;

    private static readonly ConditionalWeakTable<float[][], double[][]> Precisions = [];

    internal int Size => Covariance.Length;

    internal static Gaussians From(
        int classes,
        int size,
        Func<int, int, double> mean,
        Func<int, int, double> covariance
    ) =>
        new(
            [
                .. Enumerable
                    .Range(0, classes)
                    .Select(label => Enumerable.Range(0, size).Select(i => (float)mean(label, i)).ToArray()),
            ],
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(i => Enumerable.Range(i, size - i).Select(j => (float)covariance(i, j)).ToArray()),
            ]
        );

    internal double Between(int i, int j) => Covariance[Math.Min(i, j)][Math.Abs(i - j)];

    /// <param name="sources">For each new feature, the one that it was.</param>
    internal Gaussians Reordered(int[] sources)
    {
        Gaussians reordered = From(
            Means.Length,
            Size,
            (label, i) => Means[label][sources[i]],
            (i, j) => Between(sources[i], sources[j])
        );
        if (Precisions.TryGetValue(Covariance, out double[][]? known))
        {
            Precisions.Add(
                reordered.Covariance,
                Array.ConvertAll(sources, i => Array.ConvertAll(sources, j => known[i][j]))
            );
        }

        return reordered;
    }

    /// <summary>The rows of the inverse of <see cref="Shrunk"/>. Classes that differ only in their means share it.</summary>
    internal double[][] Precision() => Precisions.GetValue(Covariance, _ => SymmetricInverse.Of(Size, ShrunkBetween));

    internal Gaussians Widened(Matrix<double> covariance) =>
        From(Means.Length, Size, (label, i) => Means[label][i], (i, j) => Between(i, j) + covariance[i, j]);

    /// <summary>The mean of the classes.</summary>
    internal double[] Centre()
    {
        double[] sums = new double[Size];
        foreach (float[] mean in Means)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += mean[i];
            }
        }

        return Array.ConvertAll(sums, sum => sum / Means.Length);
    }

    /// <summary>The covariance as it is used, which can be inverted.</summary>
    internal Matrix<double> Shrunk() => CreateMatrix.Dense(Size, Size, ShrunkBetween);

    private double ShrunkBetween(int i, int j) =>
        i == j ? Between(i, i) + LeastVariance : (1 - Shrinkage) * Between(i, j);
}
