using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Signals;

public class FrontEndTests
{
    [Theory]
    [InlineData(200, 20, 50)]
    [InlineData(500, 20, 60)]
    [InlineData(1000, 10, 50)]
    [InlineData(1259.259, 20, 60)]
    [InlineData(1925.926, 20, 50)]
    [InlineData(4000, 10, 60)]
    public void Filters_agree_with_SciPy(double rateHz, double highPassHz, double mainsHz)
    {
        const int Frames = 2000;
        double[] printed = Child.SciPy(
            $"""
            x = (120 + np.random.default_rng(0).normal(size=({Frames}, 2))).astype(np.float32).astype(float)
            sos = [signal.butter(3, {highPassHz}, 'high', fs={rateHz}, output='sos'), signal.tf2sos(*signal.iirnotch({mainsHz}, 25, {rateHz}))]
            sos += [signal.butter(2, 450, fs={rateHz}, output='sos')] if {rateHz} >= 1000 else []
            print(*x.ravel(), *signal.sosfilt(np.vstack(sos), x - x[0], axis=0).ravel())
            """
        );

        var frontEnd = new FrontEnd(
            new SensorLayout(2, rateHz),
            FrontEndSettings.Default with
            {
                HighPassHz = highPassHz,
                MainsHz = mainsHz,
            }
        );
        for (int at = 0; at < 2 * Frames; at += 2)
        {
            frontEnd.Push([(float)printed[at], (float)printed[at + 1]]);
            Assert.Equal(printed[(2 * Frames) + at], frontEnd.Filtered[0], 1e-5);
            Assert.Equal(printed[(2 * Frames) + at + 1], frontEnd.Filtered[1], 1e-5);
        }
    }

    [Theory]
    [InlineData(1000, 64, 40)]
    [InlineData(200, 13, 8)]
    [InlineData(1925.926, 123, 77)]
    public void Windows_are_cut_by_count_and_hold_the_latest_frames(double rateHz, int window, int step)
    {
        var frontEnd = new FrontEnd(new SensorLayout(2, rateHz), FrontEndSettings.Default);
        var random = new Random(0);
        List<float> second = [];
        List<int> ends = [];
        while (ends.Count < 4)
        {
            bool complete = frontEnd.Push([random.NextSingle(), random.NextSingle()]);
            second.Add(frontEnd.Filtered[1]);
            if (complete)
            {
                ends.Add(second.Count);
                Assert.Equal(second[^window..], frontEnd.Window[1].ToArray());
            }
        }

        Assert.Equal([window, window + step, window + (2 * step), window + (3 * step)], ends);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.NegativeInfinity)]
    [InlineData(3e38f)]
    public void A_lost_sample_counts_as_the_one_before_it(float lost)
    {
        var layout = new SensorLayout(1, 1000);
        var damaged = new Signal([lost, 5, 7, lost, 2, 9], layout, FrontEndSettings.Default);
        var whole = new Signal([5, 5, 7, 7, 2, 9], layout, FrontEndSettings.Default);
        Assert.Equal(whole.Whole[0].ToArray(), damaged.Whole[0].ToArray());
        Assert.Equal((false, true), (damaged.IsIntact(end: 6, length: 3), damaged.IsIntact(end: 6, length: 2)));
    }

    [Theory]
    [InlineData(50.1, 50.0)]
    [InlineData(59.9, 60.0)]
    [InlineData(90, null)]
    public void The_mains_frequency_is_found_from_its_hum(double toneHz, double? found)
    {
        var random = new Random(0);
        float[] frames =
        [
            .. Enumerable
                .Range(0, 30_000)
                .Select(at => (float)(100 + random.NextDouble() + (0.1 * Math.Sin(Math.Tau * toneHz * at / 1000)))),
        ];
        Assert.Equal(found, MainsFinder.Find([frames], new SensorLayout(1, 1000)));
    }
}
