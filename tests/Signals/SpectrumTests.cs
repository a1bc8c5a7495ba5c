using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Signals;

public class SpectrumTests
{
    [Fact]
    public void Spectral_frames_and_time_domain_features_agree_with_SciPy()
    {
        double[] printed = Child.SciPy(
            """
            x = np.random.default_rng(4).normal(size=50).astype(np.float32).astype(float)
            size = lambda bands: np.abs(signal.freqz(x * np.hamming(50), worN=450 / bands * np.arange(1, bands + 1), fs=1000)[1]) / 50 ** 0.5
            rise = np.diff(x)
            print(*x, *size(20), np.abs(x).mean(), np.abs(rise).sum() / 50, (x[1:] * x[:-1] < 0).sum() / 50, (rise[1:] * rise[:-1] < 0).sum() / 50)
            print(np.average(np.arange(1, 33) / 32, weights=size(32) ** 2))
            """
        );
        float[] samples = [.. printed[..50].Select(value => (float)value)];
        float[] found = new float[20 + TimeDomainFeatures.Count];
        new Spectrum(50, 1000, 20, 450).Compute(samples, found);
        new TimeDomainFeatures(50, 1000, 450).Compute(samples, found.AsSpan(20));
        Assert.Equal(printed[50..], found.Select(value => (double)value), (a, b) => Math.Abs(a - b) < 1e-4);
    }
}
