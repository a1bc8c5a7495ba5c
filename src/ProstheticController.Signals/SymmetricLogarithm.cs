namespace ProstheticController.Signals;

/// <summary>
/// The logarithm of a symmetric positive-definite matrix. Libraries allocate for this, so the eigenvectors come
/// from Householder reduction and implicit QR steps (Golub and Van Loan, section 8.3) in fixed buffers.
/// </summary>
internal sealed class SymmetricLogarithm(int size)
{
    /// <summary>Two or three steps settle an eigenvalue; the bound is for input that is not a number.</summary>
    private const int MaxStepsPerEigenvalue = 30;
    private const double Negligible = 1e-12;

    private readonly double[] _vectors = new double[size * size];
    private readonly double[] _diagonal = new double[size];
    private readonly double[] _beside = new double[size];
    private readonly double[] _reflector = new double[size];
    private readonly double[] _scratch = new double[size];

    /// <param name="matrix">By rows. It is overwritten.</param>
    /// <param name="triangle">Receives the upper triangle of the logarithm, by rows.</param>
    public void Compute(Span<double> matrix, Span<float> triangle)
    {
        Tridiagonalise(matrix);
        Diagonalise();

        matrix.Clear();
        for (int k = 0; k < size; k++)
        {
            double logarithm = Math.Log(_diagonal[k]);
            Span<double> vector = Row(_vectors, k);
            for (int i = 0; i < size; i++)
            {
                AddScaled(Row(matrix, i)[i..], logarithm * vector[i], vector[i..]);
            }
        }

        for (int i = 0, at = 0; i < size; i++)
        {
            foreach (double value in Row(matrix, i)[i..])
            {
                triangle[at++] = (float)value;
            }
        }
    }

    private void Tridiagonalise(Span<double> matrix)
    {
        Array.Clear(_vectors);
        for (int i = 0; i < size; i++)
        {
            Row(_vectors, i)[i] = 1;
        }

        for (int k = 0; k < size; k++)
        {
            Span<double> tail = Row(matrix, k)[(k + 1)..];
            _diagonal[k] = Row(matrix, k)[k];
            _beside[k] = tail.IsEmpty ? 0 : tail[0];
            double norm = tail.Length < 2 ? 0 : Math.Sqrt(ShortVectors.Dot<double>(tail, tail));
            if (norm > 0)
            {
                _beside[k] = -Math.CopySign(norm, tail[0]);
                Span<double> reflector = _reflector.AsSpan(0, tail.Length);
                tail.CopyTo(reflector);
                reflector[0] -= _beside[k];
                double length = Math.Sqrt(ShortVectors.Dot<double>(reflector, reflector));
                foreach (ref double value in reflector)
                {
                    value /= length;
                }

                Reflect(matrix, reflector);
            }
        }
    }

    /// <summary>Applies I − 2vvᵀ to both sides of the matrix's last rows and columns, and to the eigenvectors.</summary>
    private void Reflect(Span<double> matrix, ReadOnlySpan<double> v)
    {
        int first = size - v.Length;
        Span<double> w = _scratch.AsSpan(0, v.Length);
        for (int i = 0; i < v.Length; i++)
        {
            w[i] = 2 * ShortVectors.Dot(Row(matrix, first + i)[first..], v);
        }

        AddScaled(w, -ShortVectors.Dot(w, v), v);
        for (int i = 0; i < v.Length; i++)
        {
            AddScaled(Row(matrix, first + i)[first..], -v[i], w);
            AddScaled(Row(matrix, first + i)[first..], -w[i], v);
        }

        Array.Clear(_scratch);
        for (int i = 0; i < v.Length; i++)
        {
            AddScaled(_scratch, v[i], Row(_vectors, first + i));
        }

        for (int i = 0; i < v.Length; i++)
        {
            AddScaled(Row(_vectors, first + i), -2 * v[i], _scratch);
        }
    }

    private void Diagonalise()
    {
        for (int last = size - 1; last > 0; last--)
        {
            for (int step = 0; step < MaxStepsPerEigenvalue && !IsSplitAfter(last - 1); step++)
            {
                int first = last - 1;
                while (first > 0 && !IsSplitAfter(first - 1))
                {
                    first--;
                }

                ChaseBulge(first, last);
            }
        }
    }

    private bool IsSplitAfter(int i) =>
        Math.Abs(_beside[i]) <= Negligible * (Math.Abs(_diagonal[i]) + Math.Abs(_diagonal[i + 1]));

    /// <summary>One QR step with Wilkinson's shift on an unsplit block.</summary>
    private void ChaseBulge(int first, int last)
    {
        (double[] d, double[] e) = (_diagonal, _beside);
        double half = (d[last - 1] - d[last]) / 2;
        double square = e[last - 1] * e[last - 1];
        double shift = d[last] - (square / (half + Math.CopySign(Math.Sqrt((half * half) + square), half)));
        (double x, double bulge) = (d[first] - shift, e[first]);
        for (int k = first; k < last; k++)
        {
            double radius = Math.Sqrt((x * x) + (bulge * bulge));
            (double cos, double sin) = radius == 0 ? (1, 0) : (x / radius, bulge / radius);
            if (k > first)
            {
                e[k - 1] = radius;
            }

            double gap = d[k + 1] - d[k];
            double moved = sin * ((sin * gap) + (2 * cos * e[k]));
            d[k] += moved;
            d[k + 1] -= moved;
            x = e[k] = (cos * sin * gap) + (((cos * cos) - (sin * sin)) * e[k]);
            if (k + 1 < last)
            {
                bulge = sin * e[k + 1];
                e[k + 1] *= cos;
            }

            Span<double> upper = Row(_vectors, k);
            Span<double> lower = Row(_vectors, k + 1);
            for (int i = 0; i < upper.Length; i++)
            {
                (upper[i], lower[i]) = ((cos * upper[i]) + (sin * lower[i]), (cos * lower[i]) - (sin * upper[i]));
            }
        }
    }

    private Span<double> Row(Span<double> matrix, int row) => matrix.Slice(row * size, size);

    private static void AddScaled(Span<double> sum, double scale, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += scale * values[i];
        }
    }
}
