using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>
/// What the image of a motion leaves out, since it is scaled to its own peak and length: how loud each electrode was, how
/// strong and how long the motion was, and how neighbouring electrodes went together. Most are logarithms, in which
/// repetitions spread alike whatever their size.
/// </summary>
internal sealed class MotionTraits(float[] scales)
{
    /// <summary>Electrodes further apart add little, and would make the traits grow with the square of the channels.</summary>
    private const int MostOffset = 2;

    /// <summary>As a share of maximal effort. Below it, an electrode's level is noise whose logarithm would swing widely.</summary>
    private const double Faintest = 0.02;

    /// <summary>Each electrode's level, the strength, the duration, and then the correlations. NaN is unknown.</summary>
    public double[] Values { get; } = new double[CountFor(scales.Length)];

    public static int CountFor(int channels) => DurationAt(channels) + 1 + (OffsetsFor(channels) * channels);

    /// <summary>The traits before this one all rise together with effort.</summary>
    public static int DurationAt(int channels) => channels + 1;

    /// <param name="loud">The motion without its quiet ends, of which a trial may have been cut short.</param>
    /// <param name="image">Of the same motion.</param>
    public void Measure(AmplitudeTicks amplitudes, Segment loud, MotionImage image, ChannelSet missing = default)
    {
        int channels = scales.Length;
        bool Works(int channel) => !missing.Contains(channel) && scales[channel] > 0;

        Array.Clear(Values);
        double peak = 0;
        for (long tick = loud.Start; tick < loud.End; tick++)
        {
            (double squares, int working) = (0, 0);
            for (int channel = 0; channel < channels; channel++)
            {
                if (Works(channel))
                {
                    Values[channel] += amplitudes.Products(tick, 0)[channel];
                    squares += Math.Pow(Segmenter.Smoothed(amplitudes, tick, channel) / scales[channel], 2);
                    working++;
                }
            }

            peak = Math.Max(peak, squares / Math.Max(1, working));
        }

        Values[channels] = Math.Log(Math.Sqrt(peak) + Faintest);
        Values[DurationAt(channels)] = Math.Log(loud.Length + (2 * Segmenter.EdgeTicks));
        for (int channel = 0; channel < channels; channel++)
        {
            Values[channel] = Works(channel)
                ? Math.Log((Math.Sqrt(Values[channel] / loud.Length) / scales[channel]) + Faintest)
                : double.NaN;
            for (int offset = 1; offset <= OffsetsFor(channels); offset++)
            {
                Values[DurationAt(channels) + 1 + ((offset - 1) * channels) + channel] =
                    Works(channel) && Works((channel + offset) % channels)
                        ? image.Correlation(channel, offset)
                        : double.NaN;
            }
        }
    }

    private static int OffsetsFor(int channels) => Math.Min(MostOffset, channels / 2);
}
