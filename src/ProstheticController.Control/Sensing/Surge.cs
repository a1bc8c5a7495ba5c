using System.Numerics.Tensors;
using ProstheticController.Signals;

namespace ProstheticController.Control.Sensing;

/// <summary>
/// How far a contraction that is just beginning stands above its mean over the window. That mean still holds the rest
/// from before it, and would keep the limb waiting.
/// </summary>
internal static class Surge
{
    private const double RecentShare = 3.0 / 8;

    /// <summary>Noise alone seldom makes the end of a window this much louder than the whole.</summary>
    private const float LeastRatio = 1.4f;

    /// <summary>1 unless the signal is plainly rising.</summary>
    /// <param name="levels">Each electrode's mean absolute value over the window.</param>
    public static float Of(Window window, ReadOnlySpan<float> levels, ChannelSet missing)
    {
        int recent = Math.Max(1, (int)Math.Round(RecentShare * window.Length));
        (float now, float whole) = (0, 0);
        for (int channel = 0; channel < levels.Length; channel++)
        {
            if (!missing.Contains(channel))
            {
                now += TensorPrimitives.SumOfMagnitudes(window[channel][^recent..]) / recent;
                whole += levels[channel];
            }
        }

        return now > LeastRatio * whole ? now / whole : 1;
    }
}
