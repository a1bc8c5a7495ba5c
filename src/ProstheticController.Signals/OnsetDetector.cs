namespace ProstheticController.Signals;

/// <summary>Finds the contractions in a cued recording, by Li's adaptive double threshold.</summary>
/// <remarks>
/// The energy is the paper's. Its rule for the thresholds cannot be followed as printed, so here both adapt to
/// the resting energy and the trial's own: a contraction is a stretch above the lower one that reaches the upper.
/// </remarks>
public static class OnsetDetector
{
    private const double SmoothingMs = 64;

    // Where the thresholds lie between rest (0) and the contraction (1), on a logarithmic scale.
    private const double LowerThreshold = 0.2;
    private const double UpperThreshold = 0.6;

    /// <summary>A contraction with less than this many times the resting energy has no onset that can be trusted.</summary>
    private const double ClearContrast = 6;

    /// <summary>For each frame, the mean over channels and over the last 64 ms of the squared first difference.</summary>
    /// <param name="scale">Divides each channel, as the z-score does.</param>
    public static double[] Energy(Signal signal, ReadOnlySpan<float> scale)
    {
        double[] sums = new double[signal.Length];
        for (int channel = 0; channel < scale.Length; channel++)
        {
            ReadOnlySpan<float> samples = signal.Whole[channel];
            double sum = 0;
            for (int at = 1; at < samples.Length; at++)
            {
                double change = (samples[at] - samples[at - 1]) / scale[channel];
                sum += change * change / scale.Length;
                sums[at] += sum;
            }
        }

        int span = signal.Layout.FramesIn(SmoothingMs);
        return [.. sums.Select((sum, at) => at < span ? sum / Math.Max(at, 1) : (sum - sums[at - span]) / span)];
    }

    /// <summary>For each frame, whether it lies in a contraction. Without a clear onset, all do.</summary>
    public static bool[] FindActive(double[] energy, double restEnergy)
    {
        bool[] active = new bool[energy.Length];
        double contrast = Quantile(energy, 0.8) / restEnergy;
        if (contrast is not (>= ClearContrast and < double.PositiveInfinity))
        {
            Array.Fill(active, true);
            return active;
        }

        double lower = restEnergy * Math.Pow(contrast, LowerThreshold);
        double upper = restEnergy * Math.Pow(contrast, UpperThreshold);
        for (int start = 0, end; start < energy.Length; start = end + 1)
        {
            bool reached = false;
            for (end = start; end < energy.Length && energy[end] > lower; end++)
            {
                reached |= energy[end] > upper;
            }

            active.AsSpan(start..end).Fill(reached);
        }

        return active;
    }

    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? double.NaN : sorted[(int)(share * (sorted.Length - 1))];
    }
}
