using System.Numerics.Tensors;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Intending;

/// <summary>Each electrode's mean absolute value just now, and over longer and longer spans. It allocates nothing once made.</summary>
internal sealed class RecentLevels(int channels, double stepMs)
{
    /// <summary>The span of "just now". The models were trained on steps of this length too.</summary>
    public const double NowMs = 40;

    private static readonly double[] TimeConstantsMs = [0, 70, 160, 350, 800];

    private readonly float[] _levels = new float[Spans * channels];
    private readonly float[] _freshShares = [.. TimeConstantsMs.Select(ms => (float)(1 - Math.Exp(-stepMs / ms)))];
    private bool _hasBegun;

    public static int Spans => TimeConstantsMs.Length;

    public ReadOnlySpan<float> this[int span] => _levels.AsSpan(span * channels, channels);

    /// <summary>Writes each channel's level over the last <see cref="NowMs"/> of a window.</summary>
    public static void Measure(Window window, SensorLayout layout, Span<float> levels)
    {
        int frames = Math.Clamp(layout.FramesIn(NowMs), 1, window.Length);
        for (int channel = 0; channel < window.Channels; channel++)
        {
            levels[channel] = TensorPrimitives.SumOfMagnitudes(window[channel][^frames..]) / frames;
        }
    }

    /// <summary>Takes a step's levels. Before the first, the wearer is taken to have rested.</summary>
    public void Follow(ReadOnlySpan<float> now, ReadOnlySpan<float> rest)
    {
        for (int span = 0, at = 0; span < Spans; span++)
        {
            for (int channel = 0; channel < channels; channel++, at++)
            {
                float before = _hasBegun ? _levels[at] : rest[channel];
                _levels[at] = float.Lerp(before, now[channel], _freshShares[span]);
            }
        }

        _hasBegun = true;
    }
}
