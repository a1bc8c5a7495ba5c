using ProstheticController.Signals;

namespace ProstheticController.Tests.Signals;

public class OnsetDetectorTests
{
    [Fact]
    public void Finds_a_contraction_through_a_dip_and_ignores_a_twitch()
    {
        bool[] active = Detect(at =>
            at switch
            {
                >= 300 and < 400 => 2.5,
                >= 1800 and < 2000 => 3,
                >= 1000 and < 3000 => 20,
                _ => 1,
            }
        );

        (int first, int last) = (Array.IndexOf(active, true), Array.LastIndexOf(active, true));
        Assert.InRange(first, 1000, 1020);
        Assert.InRange(last, 3000, 3100);
        Assert.DoesNotContain(false, active[first..last]);
    }

    [Fact]
    public void A_contraction_too_faint_to_have_an_onset_keeps_its_whole_trial() =>
        Assert.DoesNotContain(false, Detect(at => at < 2000 ? 1 : 1.5));

    private static bool[] Detect(Func<int, double> amplitude)
    {
        var random = new Random(0);
        double[] EnergyOf(Func<int, double> size) =>
            OnsetDetector.Energy(
                new Signal(
                    [.. Enumerable.Range(0, 4 * 4000).Select(i => (float)(size(i / 4) * (random.NextDouble() - 0.5)))],
                    new SensorLayout(4, 1000),
                    FrontEndSettings.Default
                ),
                [1, 1, 1, 1]
            );
        return OnsetDetector.FindActive(EnergyOf(amplitude), OnsetDetector.Quantile(EnergyOf(_ => 1), 0.5));
    }
}
