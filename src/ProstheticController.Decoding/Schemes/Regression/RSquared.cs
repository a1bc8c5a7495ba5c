namespace ProstheticController.Decoding;

public static class RSquared
{
    /// <summary>1 − squared error ÷ variance, over all DoFs together; 0 if the truth never varies.</summary>
    public static double Of(IReadOnlyList<(float[] Truth, DofValues Estimate)> pairs)
    {
        (double error, double variance) = (0, 0);
        for (int dof = 0; pairs.Count > 0 && dof < pairs[0].Truth.Length; dof++)
        {
            double mean = pairs.Average(pair => (double)pair.Truth[dof]);
            error += pairs.Sum(pair => Math.Pow(pair.Truth[dof] - pair.Estimate[dof], 2));
            variance += pairs.Sum(pair => Math.Pow(pair.Truth[dof] - mean, 2));
        }

        return variance > 0 ? 1 - (error / variance) : 0;
    }
}
