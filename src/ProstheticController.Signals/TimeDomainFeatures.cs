using System.Numerics.Tensors;

namespace ProstheticController.Signals;

/// <summary>
/// Hudgins's four features of one channel, each for one sample (mean absolute value, waveform length, zero crossings
/// and slope sign changes), and the mean frequency as a share of the band's top.
/// </summary>
public sealed class TimeDomainFeatures(int length, double rateHz, double topHz)
{
    public const int Count = 5;

    private const int Bands = 32;

    private readonly Spectrum _spectrum = new(length, rateHz, Bands, topHz);

    public void Compute(ReadOnlySpan<float> samples, Span<float> features)
    {
        (float travel, int crossings, int turns) = (0, 0, 0);
        for (int at = 1; at < length; at++)
        {
            float rise = samples[at] - samples[at - 1];
            travel += Math.Abs(rise);
            crossings += samples[at] * samples[at - 1] < 0 ? 1 : 0;
            turns += at + 1 < length && rise * (samples[at + 1] - samples[at]) < 0 ? 1 : 0;
        }

        Span<float> magnitudes = stackalloc float[Bands];
        _spectrum.Compute(samples, magnitudes);
        (float moment, float power) = (0, float.Epsilon);
        for (int band = 0; band < Bands; band++)
        {
            power += magnitudes[band] * magnitudes[band];
            moment += magnitudes[band] * magnitudes[band] * (band + 1) / Bands;
        }

        features[0] = TensorPrimitives.SumOfMagnitudes(samples) / length;
        (features[1], features[2], features[3], features[4]) = (
            travel / length,
            (float)crossings / length,
            (float)turns / length,
            moment / power
        );
    }
}
