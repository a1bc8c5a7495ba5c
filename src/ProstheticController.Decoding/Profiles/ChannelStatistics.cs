using ProstheticController.Signals;

namespace ProstheticController.Decoding.Profiles;

/// <summary>Each channel's filtered signal during calibration.</summary>
/// <param name="Patterns">For each class, each channel's mean absolute value.</param>
/// <param name="Offsets">Each channel's mean before filtering.</param>
public sealed record ChannelStatistics(float[] Means, float[] Deviations, float[][] Patterns, float[] Offsets)
{
    public double TypicalPower() => Deviations.Average(deviation => (double)deviation * deviation);

    /// <summary>Writes the z-scores of a window, a channel after another.</summary>
    public void Standardise(Window window, Span<float> scores)
    {
        for (int channel = 0, at = 0; channel < window.Channels; channel++)
        {
            (float mean, float scale) = (Means[channel], 1 / Deviations[channel]);
            foreach (float sample in window[channel])
            {
                scores[at++] = (sample - mean) * scale;
            }
        }
    }

    /// <summary>Proportional control after Scheme (2014): 1 at the calibration's effort, and rising with its square.</summary>
    public float Effort(Window window, int label)
    {
        double match = 0;
        double norm = double.Epsilon;
        for (int channel = 0; channel < window.Channels; channel++)
        {
            double pattern = Patterns[label][channel];
            match += pattern * window.MeanAbsolute(channel);
            norm += pattern * pattern;
        }

        return (float)Math.Min(1, match / norm * (match / norm));
    }
}
