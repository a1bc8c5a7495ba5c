using System.Numerics.Tensors;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Substitutes;

/// <summary>Machado's LSTM, which estimates failed channels' RMS from the recent RMS of the others.</summary>
/// <remarks>
/// It is given the last few steps each time instead of keeping a state. So it costs nothing until a fault comes, and
/// what the channel sent before it was found out leaves no trace.
/// </remarks>
internal sealed class VirtualChannel(Profile profile) : IRmsEstimator, IDisposable
{
    public const int Steps = 8;

    /// <summary>Keeps the logarithm of silence finite, as a share of the channel's deviation.</summary>
    private const float Floor = 1e-3f;

    private readonly int _channels = profile.Layout.Channels;
    private readonly float[] _history = new float[Steps * profile.Layout.Channels];

    /// <summary>At each step, the channels' levels and then a 1 for each that is missing.</summary>
    private readonly OnnxModel _model = new(
        profile.Network!.VirtualChannel,
        [1, Steps, 2 * profile.Layout.Channels],
        "envelopes",
        profile.Layout.Channels
    );

    /// <summary>Writes the logarithm of each channel's z-scored RMS.</summary>
    public static void Measure(Window window, ChannelStatistics statistics, Span<float> levels)
    {
        for (int channel = 0; channel < window.Channels; channel++)
        {
            float rms = TensorPrimitives.Norm(window[channel]) / MathF.Sqrt(window.Length);
            levels[channel] = MathF.Log((rms / statistics.Deviations[channel]) + Floor);
        }
    }

    /// <summary>For every window, faults or none.</summary>
    public void Follow(Window window)
    {
        _history.AsSpan(_channels).CopyTo(_history);
        Measure(window, profile.Statistics, _history.AsSpan(_history.Length - _channels));
    }

    public void Estimate(Window window, ChannelSet missing, Span<float> rms)
    {
        for (int input = 0; input < _channels; input++)
        {
            int channel = Sensed(input);
            for (int step = 0; step < Steps; step++)
            {
                int at = (2 * step * _channels) + input;
                (_model.Input[at], _model.Input[at + _channels]) = missing.Contains(channel)
                    ? (0, 1)
                    : (_history[(step * _channels) + channel], 0);
            }
        }

        _model.Run();
        for (int input = 0; input < _channels; input++)
        {
            rms[Sensed(input)] = MathF.Exp(_model.Output[input]) * profile.Statistics.Deviations[Sensed(input)];
        }
    }

    public void Dispose() => _model.Dispose();

    private int Sensed(int input) => (input + profile.Network!.Turn) % _channels;
}
