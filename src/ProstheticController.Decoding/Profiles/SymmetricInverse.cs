using System.Numerics.Tensors;

namespace ProstheticController.Decoding.Profiles;

/// <summary>Inverts a covariance by its Cholesky factor. Math.NET's own takes most of a second for 32 channels, at every start.</summary>
internal static class SymmetricInverse
{
    /// <returns>The rows of the inverse.</returns>
    /// <exception cref="ArgumentException">The matrix is not positive definite.</exception>
    public static double[][] Of(int size, Func<int, int, double> matrix)
    {
        static double Dot(double[] first, double[] second, Range part) =>
            TensorPrimitives.Dot<double>(first.AsSpan(part), second.AsSpan(part));
        double[][] Zeros() => [.. Enumerable.Range(0, size).Select(_ => new double[size])];

        // The factor's rows, and the columns of its inverse.
        (double[][] factor, double[][] columns, double[][] inverse) = (Zeros(), Zeros(), Zeros());
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                factor[i][j] = (matrix(i, j) - Dot(factor[i], factor[j], ..j)) / factor[j][j];
            }

            double pivot = matrix(i, i) - Dot(factor[i], factor[i], ..i);
            factor[i][i] =
                pivot > 0 ? Math.Sqrt(pivot) : throw new ArgumentException("Matrix must be positive definite.");
            for (int j = 0; j <= i; j++)
            {
                columns[j][i] = ((i == j ? 1 : 0) - Dot(factor[i], columns[j], j..i)) / factor[i][i];
            }
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                inverse[i][j] = inverse[j][i] = Dot(columns[i], columns[j], i..);
            }
        }

        return inverse;
    }
}
