using System.Numerics.Tensors;

namespace ProstheticController.Schemes;

/// <summary>
/// Mahalanobis's distance over the traits that are known, as a root mean square, so that a failed electrode leaves its
/// usual size unchanged. It allocates nothing.
/// </summary>
internal sealed class TraitDistance(float[][] covariance)
{
    private readonly int[] _known = new int[covariance.Length];
    private readonly double[][] _factor = [.. covariance.Select(row => new double[row.Length])];
    private readonly double[] _whitened = new double[covariance.Length];
    private double[] _traits = [];
    private int _count;

    /// <summary>Sets the traits from which to measure, and factors their part of the covariance by Cholesky's method.</summary>
    public TraitDistance From(double[] traits)
    {
        (_traits, _count) = (traits, 0);
        for (int trait = 0; trait < traits.Length; trait++)
        {
            if (!double.IsNaN(traits[trait]))
            {
                _known[_count++] = trait;
            }
        }

        for (int row = 0; row < _count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double left = covariance[_known[row]][_known[column]] - Dot(_factor[row], _factor[column], column);
                _factor[row][column] = row == column ? Math.Sqrt(left) : left / _factor[column][column];
            }
        }

        return this;
    }

    /// <summary>Not finite if the covariance is not positive definite.</summary>
    public double To(float[] other)
    {
        for (int row = 0; row < _count; row++)
        {
            double difference = _traits[_known[row]] - other[_known[row]];
            _whitened[row] = (difference - Dot(_factor[row], _whitened, row)) / _factor[row][row];
        }

        return Math.Sqrt(Dot(_whitened, _whitened, _count) / _count);
    }

    private static double Dot(double[] first, double[] second, int length) =>
        TensorPrimitives.Dot<double>(first.AsSpan(0, length), second.AsSpan(0, length));
}
