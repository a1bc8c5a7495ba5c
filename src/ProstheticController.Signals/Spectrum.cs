using System.Numerics.Tensors;

namespace ProstheticController.Signals;

/// <summary>Magnitudes at evenly spaced frequencies, under a Hamming window.</summary>
public sealed class Spectrum
{
    private readonly (float[] Cosine, float[] Sine)[] _tones;

    /// <param name="topHz">The last frequency; the first is one spacing above zero.</param>
    public Spectrum(int length, double rateHz, int bands, double topHz)
    {
        float[] Tone(int band, double turn) =>
            [
                .. Enumerable
                    .Range(0, length)
                    .Select(at =>
                        (float)(
                            (0.54 - (0.46 * Math.Cos(Math.Tau * at / (length - 1))))
                            / Math.Sqrt(length)
                            * Math.Cos(Math.Tau * (turn + (band * topHz / bands * at / rateHz)))
                        )
                    ),
            ];
        _tones = [.. Enumerable.Range(1, bands).Select(band => (Tone(band, 0), Tone(band, 0.25)))];
    }

    public void Compute(ReadOnlySpan<float> samples, Span<float> magnitudes)
    {
        for (int band = 0; band < _tones.Length; band++)
        {
            magnitudes[band] = float.Hypot(
                TensorPrimitives.Dot(_tones[band].Cosine, samples),
                TensorPrimitives.Dot(_tones[band].Sine, samples)
            );
        }
    }
}
