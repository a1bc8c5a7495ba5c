namespace ProstheticController.Signals;

/// <summary>The same causal cascade of biquads on every channel, a frame at a time.</summary>
internal sealed class FilterBank(Biquad[] sections, int channels)
{
    /// <summary>
    /// On a constant input the state would decay into denormal numbers, which are many times slower. This offset,
    /// far below any signal, keeps it above them.
    /// </summary>
    private const double AntiDenormal = 1e-60;

    // Doubles, because a 10 Hz corner at 4 kHz puts the poles too near the unit circle for floats.
    private readonly double[] _state = new double[2 * sections.Length * channels];

    public float Filter(int channel, double sample)
    {
        Span<double> state = _state.AsSpan(2 * sections.Length * channel, 2 * sections.Length);
        foreach (ref readonly Biquad section in sections.AsSpan())
        {
            // Transposed direct form II.
            double input = sample + AntiDenormal;
            sample = (section.B0 * input) + state[0];
            state[0] = (section.B1 * input) - (section.A1 * sample) + state[1];
            state[1] = (section.B2 * input) - (section.A2 * sample);
            state = state[2..];
        }

        return (float)sample;
    }
}
