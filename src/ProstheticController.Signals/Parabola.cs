using System.Numerics.Tensors;

namespace ProstheticController.Signals;

/// <summary>The least-squares parabola through a stretch of samples.</summary>
internal static class Parabola
{
    private const int Terms = 3;

    /// <summary>What it leaves of each sample, with NaN for a lost one. At least three must be there.</summary>
    public static float[] Residuals(float[] samples)
    {
        int[] places = [.. Enumerable.Range(0, samples.Length).Where(at => !FrontEnd.IsLost(samples[at]))];
        double[] left = [.. places.Select(at => (double)samples[at])];
        List<double[]> basis = [];
        for (int power = 0; power < Terms; power++)
        {
            // Gram and Schmidt's method, since lost samples spoil the orthogonality of any fixed terms.
            double[] term = [.. places.Select(at => Math.Pow((2.0 * at / samples.Length) - 1, power))];
            basis.ForEach(earlier => Remove(term, earlier));
            basis.Add(term);
            Remove(left, term);
        }

        float[] residuals = [.. samples.Select(_ => float.NaN)];
        foreach ((int at, double residual) in places.Zip(left))
        {
            residuals[at] = (float)residual;
        }

        return residuals;
    }

    private static void Remove(double[] values, double[] term) =>
        TensorPrimitives.MultiplyAdd<double>(
            term,
            -TensorPrimitives.Dot<double>(values, term) / TensorPrimitives.SumOfSquares<double>(term),
            values,
            values
        );
}
