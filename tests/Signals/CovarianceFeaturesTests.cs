using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Signals;

public class CovarianceFeaturesTests
{
    [Theory]
    [InlineData(1, 1000, "pass")]
    [InlineData(2, 500, "pass")]
    [InlineData(10, 1000, "pass")]
    [InlineData(8, 1000, "x[3] = x[2]; x[5] = 0")]
    [InlineData(32, 200, "pass")]
    [InlineData(32, 4000, "pass")]
    public void Features_agree_with_SciPy(int channels, double rateHz, string damage)
    {
        var layout = new SensorLayout(channels, rateHz);
        int length = layout.FramesIn(64);
        double[] printed = Child.SciPy(
            $"""
            random = np.random.default_rng(1)
            x = (random.normal(size=({channels}, {channels})) @ random.normal(size=({channels}, {length}))).astype(np.float32).astype(float)
            {damage}
            covariance = x @ x.T / {length} / 4
            power = np.trace(covariance) / {channels}
            logarithm = linalg.logm(covariance + 1e-4 * power * np.eye({channels}))
            edges = np.linspace(20 ** 0.5, min(450, 0.475 * {rateHz}) ** 0.5, 5) ** 2
            hz = np.arange({length}) * {rateHz} / 2 / {length}
            terms = fft.dct(x, norm='ortho') ** 2 / {length} / 4
            bands = [np.log(terms[:, (hz >= low) & (hz < high)].sum(axis=1) + 1e-5 * power) for low, high in zip(edges, edges[1:])]
            print(*x.ravel(), *logarithm[np.triu_indices({channels})], *np.ravel(bands))
            """
        );

        float[] samples = [.. printed[..(channels * length)].Select(value => (float)value)];
        float[] features = new float[CovarianceFeatures.CountFor(channels)];
        new CovarianceFeatures(layout, FrontEndSettings.Default, typicalPower: 4).Compute(
            new Window(samples, channels, length, length),
            features
        );

        Assert.Equal(printed.Length - samples.Length, features.Length);
        Assert.All(printed[samples.Length..].Zip(features), pair => Assert.Equal(pair.First, pair.Second, 5e-3));
    }

    [Fact]
    public void Silence_has_finite_features()
    {
        float[] features = new float[CovarianceFeatures.CountFor(8)];
        new CovarianceFeatures(new SensorLayout(8, 1000), FrontEndSettings.Default, 1e-10).Compute(
            new Window(new float[8 * 64], 8, 64, 64),
            features
        );
        Assert.All(features, feature => Assert.True(float.IsFinite(feature)));
    }
}
