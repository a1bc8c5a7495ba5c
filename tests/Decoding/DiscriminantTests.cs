using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class DiscriminantTests
{
    private static readonly Calibration Plain = new(Temperature: 1, Slope: 1, Offset: 0, HeldOutAccuracy: 0);

    [Fact]
    public void Scores_are_SciPys_Gaussian_log_likelihoods_up_to_a_constant()
    {
        double[] printed = Child.SciPy(
            """
            from scipy import stats
            random = np.random.default_rng(2)
            y = np.arange(90) % 3
            x = random.normal(size=(90, 4)) @ random.normal(size=(4, 4)) + random.normal(size=(3, 4))[y]
            means = np.array([x[y == k].mean(axis=0) for k in range(3)])
            within = np.cov((x - means[y]).T, bias=True)
            within = 0.98 * within + 0.02 * np.diag(np.diag(within)) + 1e-4 * np.eye(4)
            scores = np.array([stats.multivariate_normal(mean, within).logpdf(x[0]) for mean in means])
            print(*x.ravel(), *(scores - scores[0]))
            """
        );
        float[][] examples = [.. printed[..360].Select(value => (float)value).Chunk(4)];
        ClassScatter[] halves = [new(3, 4), new(3, 4)];
        for (int i = 0; i < examples.Length; i++)
        {
            halves[i / 50].Add(examples[i], i % 3);
        }

        float[] scores = new float[3];
        new Discriminants(ClassScatter.Solve(halves)).Score(examples[0], scores);
        Assert.All(printed[360..].Zip(scores), pair => Assert.Equal(pair.First, pair.Second - scores[0], 1e-3));
    }

    [Fact]
    public void Pooling_rides_out_a_doubtful_window_but_follows_a_clear_one_at_once()
    {
        var pool = new EvidencePool(2, FrontEndSettings.Default);
        float[][] windows =
        [
            [1, 0],
            [1, 0],
            [1, 0],
            [0, 1],
            [0, 10],
        ];
        Verdict[] verdicts = [.. windows.Select(scores => pool.Add(scores, Plain))];
        Assert.Equal([0, 0, 0, 0, 1], verdicts.Select(verdict => verdict.Label));
        Assert.True(verdicts[0].Confidence < verdicts[2].Confidence && verdicts[3].Confidence < verdicts[2].Confidence);
    }

    [Fact]
    public void Calibration_undoes_a_known_overconfidence()
    {
        // With unit noise about means of ±0.5 the true log odds equal the sample; the scores claim six times that.
        var random = new Random(3);
        HeldOut[] Draw() =>
            [
                .. Enumerable
                    .Range(0, 20_000)
                    .Select(at => at / 30 % 2)
                    .Select(label => new HeldOut(
                        [0, (float)(6 * MathNet.Numerics.Distributions.Normal.Sample(random, label - 0.5, 1))],
                        label
                    )),
            ];
        Calibration calibration = ConfidenceFit.Fit(Draw(), FrontEndSettings.Default);
        Assert.Equal(6, calibration.Temperature, 0.3);

        var pool = new EvidencePool(2, FrontEndSettings.Default);
        (Verdict Verdict, int Truth)[] fresh =
        [
            .. Draw().Select(window => (pool.Add(window.Scores, calibration), window.Label)),
        ];
        Assert.All(fresh.OrderBy(window => window.Verdict.Confidence).Chunk(4000), bin =>
            Assert.Equal(
                bin.Average(window => window.Verdict.Label == window.Truth ? 1.0 : 0),
                bin.Average(window => window.Verdict.Confidence),
                0.05
            )
        );
    }

    [Theory]
    [InlineData(0.5f, 0.25f)]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    public void Effort_is_Schemes_squared_ratio(float share, float effort)
    {
        var statistics = new ChannelStatistics(
            [0, 0],
            [1, 1],
            [
                [2, 4],
            ],
            [0, 0]
        );
        Assert.Equal(
            effort,
            statistics.Effort(new Window([2 * share, -2 * share, 4 * share, -4 * share], 2, 2, 2), 0),
            1e-6
        );
    }
}
