using System.Numerics.Tensors;

namespace ProstheticController.Signals;

/// <summary>A view of consecutive samples, oldest first, in which each channel is contiguous.</summary>
/// <param name="stride">The distance in <paramref name="samples"/> from one channel to the next.</param>
public readonly ref struct Window(ReadOnlySpan<float> samples, int channels, int length, int stride)
{
    private readonly ReadOnlySpan<float> _samples = samples;

    public int Channels => channels;

    public int Length => length;

    public ReadOnlySpan<float> this[int channel] => _samples.Slice(channel * stride, length);

    public float MeanAbsolute(int channel) => TensorPrimitives.SumOfMagnitudes(this[channel]) / length;
}
