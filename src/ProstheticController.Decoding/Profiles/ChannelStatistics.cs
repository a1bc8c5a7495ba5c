using System.Numerics.Tensors;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Profiles;

/// <summary>Each channel's filtered signal during calibration.</summary>
/// <param name="Patterns">For each class, each channel's mean absolute value.</param>
/// <param name="Offsets">Each channel's mean before filtering.</param>
public sealed record ChannelStatistics(float[] Means, float[] Deviations, float[][] Patterns, float[] Offsets)
{
    internal static (float[] Means, float[] Deviations) Measure(Signal[] signals, int channels)
    {
        double frames = Math.Max(1, signals.Sum(signal => (long)signal.Length));
        float[] means = new float[channels];
        float[] deviations = new float[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            (double sum, double squares) = (0, 0);
            foreach (Signal signal in signals)
            {
                foreach (double sample in signal.Whole[channel])
                {
                    (sum, squares) = (sum + sample, squares + (sample * sample));
                }
            }

            means[channel] = (float)(sum / frames);
            deviations[channel] = (float)Math.Sqrt(Math.Max(0, (squares - (sum * sum / frames)) / frames));
        }

        float largest = Math.Max(TensorPrimitives.Max<float>(deviations), 1e-15f);

        // A silent channel has no scale of its own.
        return (means, [.. deviations.Select(deviation => deviation > 1e-6 * largest ? deviation : largest)]);
    }

    /// <summary>The class whose muscles were quietest.</summary>
    internal int QuietestClass() =>
        Patterns.Index().MinBy(each => each.Item.Zip(Deviations, (level, usual) => level / usual).Sum()).Index;

    /// <summary>Each channel takes the deviation of the one that lay where it lies now.</summary>
    internal ChannelStatistics Placed(Placement placement) =>
        this with
        {
            Deviations =
            [
                .. Deviations.Select((_, channel) => Deviations[placement.SourceOf(channel, Deviations.Length)]),
            ],
        };

    public double TypicalPower() => Deviations.Average(deviation => (double)deviation * deviation);

    /// <summary>Writes the z-scores of a window, a channel after another.</summary>
    /// <param name="turn">The channel that comes first.</param>
    public void Standardise(Window window, Span<float> scores, int turn = 0) =>
        Standardise(window, scores, new Placement(turn));

    /// <summary>Likewise, in the order that the channels had before the band moved.</summary>
    internal void Standardise(Window window, Span<float> scores, Placement placement)
    {
        for (int place = 0, at = 0; place < window.Channels; place++)
        {
            int channel = placement.PlaceOf(place, window.Channels);
            (float mean, float scale) = (Means[channel], 1 / Deviations[channel]);
            foreach (float sample in window[channel])
            {
                scores[at++] = (sample - mean) * scale;
            }
        }
    }

    /// <summary>Proportional control after Scheme (2014): 1 at the calibration's effort, and rising with its square.</summary>
    /// <remarks>Kept for the programs that use it. The control step finds the same from each electrode's level.</remarks>
    /// <param name="missing">Channels to leave out of both the window and the pattern.</param>
    public float Effort(Window window, int label, ChannelSet missing = default)
    {
        double match = 0;
        double norm = double.Epsilon;
        for (int channel = 0; channel < window.Channels; channel++)
        {
            double pattern = missing.Contains(channel) ? 0 : Patterns[label][channel];
            match += pattern * window.MeanAbsolute(channel);
            norm += pattern * pattern;
        }

        return (float)Math.Min(1, match / norm * (match / norm));
    }
}
