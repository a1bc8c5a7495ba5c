using System.Numerics;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Signals.Electrodes;

/// <summary>Half a second of one channel's raw signal. Sizes are RMS, in the sensor's unit, and leave lost samples out.</summary>
/// <param name="Swing">All of it.</param>
/// <param name="Hum">The part of the swing at 50 or 60 Hz.</param>
/// <param name="Drift">The part of the swing that is too slow for muscle.</param>
/// <param name="Level">What is left, which is muscle or noise.</param>
/// <param name="Roughness">The size of its changes from sample to sample, over its swing: 1.4 for white noise.</param>
/// <param name="Pinned">The share of samples that lie on the two extremes.</param>
/// <param name="Lost">The share of samples that were lost.</param>
/// <param name="Step">Its smallest change, which is one count of a coarse converter; infinite if it made none.</param>
internal readonly record struct ContactReading(
    float Swing,
    float Hum,
    float Drift,
    float Level,
    float Roughness,
    float Pinned,
    float Lost,
    float Step
)
{
    public const double SpanMs = 500;

    /// <summary>About one mains cycle, over which hum and muscle average out.</summary>
    private const double DriftMs = 20;

    /// <summary>Of the drift. A parabola leaves less than this of an offset that wanders, and more of movement on the skin.</summary>
    private const float MostLeftOfWander = 0.1f;

    /// <summary>Of the swing. Muscle has less drift than this.</summary>
    private const float MostlySlow = 0.75f;

    /// <summary>For an envelope, this is its level.</summary>
    public float Mean { get; init; }

    public bool IsMostlyLost => Lost > 0.5f;

    /// <summary>For each whole half second, the reading of each channel.</summary>
    /// <param name="frames">Raw frames, one after another.</param>
    public static ContactReading[][] Take(ReadOnlySpan<float> frames, SensorLayout layout, SignalKind kind)
    {
        float[] column = new float[layout.FramesIn(SpanMs)];
        var readings = new ContactReading[frames.Length / layout.Channels / column.Length][];
        for (int span = 0; span < readings.Length; span++)
        {
            readings[span] = new ContactReading[layout.Channels];
            for (int channel = 0; channel < layout.Channels; channel++)
            {
                for (int at = 0; at < column.Length; at++)
                {
                    column[at] = frames[(((span * column.Length) + at) * layout.Channels) + channel];
                }

                readings[span][channel] = kind.IsSmooth ? Of(column, layout) : WithoutWander(column, layout);
            }
        }

        return readings;
    }

    /// <summary>The offset of a DC-coupled amplifier is no part of the contact, so where it is most of the swing it is taken out.</summary>
    private static ContactReading WithoutWander(float[] samples, SensorLayout layout)
    {
        ContactReading whole = Of(samples, layout);
        if (whole.Drift <= MostlySlow * whole.Swing || whole.IsMostlyLost)
        {
            return whole;
        }

        ContactReading rest = Of(Parabola.Residuals(samples), layout);
        bool wanders = rest.Drift < MostLeftOfWander * whole.Drift || rest.Drift < MostlySlow * rest.Swing;
        return wanders ? rest with { Mean = whole.Mean, Pinned = whole.Pinned, Step = whole.Step } : whole;
    }

    private static ContactReading Of(float[] samples, SensorLayout layout)
    {
        float[] valid = Array.FindAll(samples, sample => !FrontEnd.IsLost(sample));
        float lost = 1 - ((float)valid.Length / samples.Length);
        (float low, float high) = valid.Length == 0 ? (0, 0) : (valid.Min(), valid.Max());
        if (low == high)
        {
            return new(0, 0, 0, 0, 0, Pinned: 0, lost, Step: float.PositiveInfinity) { Mean = low };
        }

        (double mean, double squares, double changes, float step) = (valid.Average(), 0, 0, float.PositiveInfinity);
        for (int at = 0; at < valid.Length; at++)
        {
            float change = Math.Abs(valid[at] - valid[Math.Max(0, at - 1)]);
            squares += (valid[at] - mean) * (valid[at] - mean);
            changes += (double)change * change;
            step = change > 0 ? Math.Min(step, change) : step;
        }

        double power = squares / valid.Length;
        double hum =
            Math.Sqrt(2)
            * Math.Max(Tone(samples, mean, 50 / layout.RateHz), Tone(samples, mean, 60 / layout.RateHz))
            / valid.Length;
        double drift = SlowPart(samples, mean, layout.FramesIn(DriftMs));
        return new(
            (float)Math.Sqrt(power),
            (float)hum,
            (float)drift,
            Level: (float)Math.Sqrt(Math.Max(0, power - (hum * hum) - (drift * drift))),
            Roughness: (float)Math.Sqrt(changes / squares),
            Pinned: (valid.AsSpan().Count(low) + valid.AsSpan().Count(high) - 2f) / valid.Length,
            lost,
            step
        )
        {
            Mean = (float)mean,
        };
    }

    private static double Tone(float[] samples, double mean, double turnsPerFrame)
    {
        (Complex sum, Complex phase) = (0, 1);
        var turn = Complex.FromPolarCoordinates(1, Math.Tau * turnsPerFrame);
        foreach (float sample in samples)
        {
            sum += FrontEnd.IsLost(sample) ? 0 : phase * (sample - mean);
            phase *= turn;
        }

        return sum.Magnitude;
    }

    private static double SlowPart(float[] samples, double mean, int length)
    {
        (double squares, int pieces) = (0, 0);
        for (int start = 0; start + length <= samples.Length; start += length)
        {
            (double sum, bool isWhole) = (0, true);
            foreach (float sample in samples.AsSpan(start, length))
            {
                (sum, isWhole) = (sum + sample - mean, isWhole && !FrontEnd.IsLost(sample));
            }

            (squares, pieces) = isWhole ? (squares + (sum * sum), pieces + 1) : (squares, pieces);
        }

        return Math.Sqrt(squares / Math.Max(1, pieces)) / length;
    }
}
