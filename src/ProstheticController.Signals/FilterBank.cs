using System.Numerics;
using System.Runtime.InteropServices;

namespace ProstheticController.Signals;

/// <summary>The same causal cascade of biquads on every channel, several channels at a time.</summary>
internal sealed class FilterBank(Biquad[] sections, int channels)
{
    /// <summary>
    /// On a constant input the state would decay into denormal numbers, which are many times slower. This offset,
    /// far below any signal, keeps it above them.
    /// </summary>
    private const double AntiDenormal = 1e-60;

    // Doubles, because a 10 Hz corner at 4 kHz puts the poles too near the unit circle for floats.
    private readonly Vector<double>[] _state = new Vector<double>[2 * sections.Length * GroupsOf(channels)];
    private readonly Vector<double>[] _frame = new Vector<double>[GroupsOf(channels)];

    public void Filter(ReadOnlySpan<float> frame, Span<float> filtered)
    {
        Span<double> samples = MemoryMarshal.Cast<Vector<double>, double>(_frame.AsSpan());
        samples.Clear();
        for (int channel = 0; channel < frame.Length; channel++)
        {
            samples[channel] = frame[channel];
        }

        Span<Vector<double>> state = _state;
        foreach (ref readonly Biquad section in sections.AsSpan())
        {
            foreach (ref Vector<double> sample in _frame.AsSpan())
            {
                // Transposed direct form II.
                Vector<double> input = sample + new Vector<double>(AntiDenormal);
                sample = (section.B0 * input) + state[0];
                state[0] = (section.B1 * input) - (section.A1 * sample) + state[1];
                state[1] = (section.B2 * input) - (section.A2 * sample);
                state = state[2..];
            }
        }

        for (int channel = 0; channel < filtered.Length; channel++)
        {
            filtered[channel] = (float)samples[channel];
        }
    }

    private static int GroupsOf(int channels) => (channels + Vector<double>.Count - 1) / Vector<double>.Count;
}
