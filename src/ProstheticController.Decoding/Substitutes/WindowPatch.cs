using System.Numerics.Tensors;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Substitutes;

/// <summary>A copy of a window in which failed channels can be replaced.</summary>
internal sealed class WindowPatch(SensorLayout layout, FrontEndSettings frontEnd)
{
    private readonly float[] _carrier = Carrier(layout, frontEnd);
    private readonly float[] _samples = new float[layout.Channels * layout.FramesIn(frontEnd.WindowMs)];

    public Window Window => new(_samples, layout.Channels, _carrier.Length, stride: _carrier.Length);

    /// <summary>One window of noise in the front end's band, with an RMS of 1. Networks are trained on the very same.</summary>
    public static float[] Carrier(SensorLayout layout, FrontEndSettings frontEnd)
    {
        // An envelope's stand-in is a plain level.
        if (frontEnd.Envelope is not null)
        {
            return [.. Enumerable.Repeat(1f, layout.FramesIn(frontEnd.WindowMs))];
        }

        // A generator spelt out, since stored networks depend on its never changing.
        uint state = 1;
        float[] noise = new float[2 * layout.FramesIn(frontEnd.WindowMs)];
        foreach (ref float sample in noise.AsSpan())
        {
            sample = (int)(state = (1664525 * state) + 1013904223) / (float)int.MaxValue;
        }

        float[] carrier = new Signal(noise, layout with { Channels = 1 }, frontEnd)
            .Cut(noise.Length, noise.Length / 2)[0]
            .ToArray();
        TensorPrimitives.Multiply(carrier, MathF.Sqrt(carrier.Length) / TensorPrimitives.Norm(carrier), carrier);
        return carrier;
    }

    public void CopyWithout(Window window, ChannelSet missing)
    {
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            TensorPrimitives.Multiply(window[channel], missing.Contains(channel) ? 0 : 1, Channel(channel));
        }
    }

    public void Fill(ChannelSet missing, ReadOnlySpan<float> rms)
    {
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            if (missing.Contains(channel))
            {
                TensorPrimitives.Multiply(_carrier, rms[channel], Channel(channel));
            }
        }
    }

    private Span<float> Channel(int channel) => _samples.AsSpan(channel * _carrier.Length, _carrier.Length);
}
