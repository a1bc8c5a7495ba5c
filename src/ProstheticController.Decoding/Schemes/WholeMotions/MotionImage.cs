using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>
/// Qi's sEMG image, a row for each electrode and 30 columns of time, and behind it a plane for each axis. A last plane
/// holds each electrode's correlations with those further round the band, which tell apart muscles that lie close.
/// </summary>
internal sealed class MotionImage(int channels, float[] scales, AccelerationScale? acceleration)
{
    public const int Columns = 30;

    /// <summary>The paper's A, for which it gives no value. Below zero, it lifts the weaker muscles.</summary>
    private const float Curvature = -2.5f;

    /// <summary>Keeps Fisher's transform of a perfect correlation finite.</summary>
    private const double MostCorrelation = 0.99;

    private readonly int _axes = acceleration is null ? 0 : AmplitudeTicks.Axes;

    /// <summary>[planes, channels, columns].</summary>
    public float[] Pixels { get; } =
        new float[(acceleration is null ? 2 : 2 + AmplitudeTicks.Axes) * channels * Columns];

    /// <summary>The plane of EMG, from 0 to 1.</summary>
    public ReadOnlySpan<float> Emg => Pixels.AsSpan(0, channels * Columns);

    /// <summary>Fisher's transform of an electrode's correlation with the one so many places further round.</summary>
    public float Correlation(int channel, int offset) => Pixel(1 + _axes, channel, offset - 1);

    /// <summary>The rows of missing channels stay dark.</summary>
    public void Draw(AmplitudeTicks amplitudes, Segment motion, ChannelSet missing = default)
    {
        float Share(long tick, int channel) =>
            missing.Contains(channel) || scales[channel] == 0 ? 0 : amplitudes.At(tick)[channel] / scales[channel];

        float peak = float.Epsilon;
        for (long tick = motion.Start; tick < motion.End; tick++)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                peak = Math.Max(peak, Share(tick, channel));
            }
        }

        // Columns and ticks are both whole numbers of these slices, so each tick is shared out exactly.
        Array.Clear(Pixels);
        for (long slice = 0, next; slice < motion.Length * Columns; slice = next)
        {
            (long tick, int column) = (motion.Start + (slice / Columns), (int)(slice / motion.Length));
            next = Math.Min(((slice / Columns) + 1) * Columns, (column + 1) * motion.Length);
            float weight = (float)(next - slice) / motion.Length;
            for (int channel = 0; channel < channels; channel++)
            {
                Pixel(0, channel, column) += weight * Activation(Share(tick, channel) / peak);
                for (int axis = 0; axis < _axes; axis++)
                {
                    Pixel(1 + axis, channel, column) +=
                        weight
                        * (amplitudes.Acceleration(tick, axis)[channel] - acceleration!.Means[axis])
                        / acceleration.Deviation;
                }
            }
        }

        DrawCorrelations(amplitudes, motion, missing);
    }

    /// <summary>The root mean square difference from another image's EMG, over the rows that are not missing.</summary>
    public static float Distance(ReadOnlySpan<float> emg, ReadOnlySpan<float> other, ChannelSet missing = default)
    {
        (float squares, int rows) = (0, 0);
        for (int row = 0; row < emg.Length / Columns; row++)
        {
            if (!missing.Contains(row))
            {
                float distance = TensorPrimitives.Distance(
                    emg.Slice(row * Columns, Columns),
                    other.Slice(row * Columns, Columns)
                );
                (squares, rows) = (squares + (distance * distance), rows + 1);
            }
        }

        return MathF.Sqrt(squares / (rows * Columns));
    }

    /// <summary>Those with a missing channel stay 0.</summary>
    private void DrawCorrelations(AmplitudeTicks amplitudes, Segment motion, ChannelSet missing)
    {
        double Sum(int offset, int channel)
        {
            double sum = 0;
            for (
                long tick = motion.Start;
                tick < motion.End && !missing.Contains(channel) && scales[channel] > 0;
                tick++
            )
            {
                sum += amplitudes.Products(tick, offset)[channel];
            }

            return sum;
        }

        Span<double> sizes = stackalloc double[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            sizes[channel] = Math.Sqrt(Sum(0, channel));
        }

        for (int channel = 0; channel < channels; channel++)
        {
            for (int offset = 1; offset <= amplitudes.Offsets; offset++)
            {
                double both = sizes[channel] * sizes[(channel + offset) % channels];
                Pixel(1 + _axes, channel, offset - 1) =
                    both > 0 ? (float)Math.Atanh(MostCorrelation * Math.Clamp(Sum(offset, channel) / both, -1, 1)) : 0;
            }
        }
    }

    private static float Activation(float share) => (MathF.Exp(Curvature * share) - 1) / (MathF.Exp(Curvature) - 1);

    private ref float Pixel(int plane, int channel, int column) =>
        ref Pixels[(((plane * channels) + channel) * Columns) + column];
}
