using ProstheticController.Devices;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices;

public sealed class RateGateTests : IDisposable
{
    private readonly Bench _bench = new(Wearers.Covariance);
    private readonly SimulatedWearer _wearer = new(Wearers.Layout, seed: 7);

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(false, 16)]
    public void At_half_the_rate_the_limb_stops_within_two_seconds_and_both_rates_are_named(
        bool isLossCounted,
        int guessedLoss
    )
    {
        var gate = new RateGate(_bench.Loop.Feed, Wearers.Layout, "band", null, isLossCounted, _bench.Time);
        Play(gate, "rest", 1.6, periodMs: 16);
        Play(gate, "wrist_flexion", 0.4, periodMs: 16);
        Assert.NotEqual(default, _bench.Latest.Velocities);

        TimeSpan slowedAt = _bench.Now;
        foreach (string motion in (string[])["wrist_extension", "rest", "wrist_flexion"])
        {
            Play(gate, motion, 1, periodMs: 32, guessedLoss);
        }

        Assert.InRange(
            _bench.Seen.Last(seen => seen.Command.IsDriving).At - slowedAt,
            default,
            TimeSpan.FromSeconds(2)
        );
        Assert.Matches(@"sends [56]\d\d Hz where 1000 Hz is expected", _bench.Loop.SensorStatus.Problem);

        Play(gate, "rest", 3, periodMs: 16);
        Assert.Equal((ControlState.Active, null), (_bench.Latest.State, _bench.Loop.SensorStatus.Problem));
    }

    [Fact]
    public void Bursts_a_stall_and_counted_losses_are_no_wrong_rate()
    {
        var gate = new RateGate(_bench.Loop.Feed, Wearers.Layout, "band", null, isLossCounted: true, _bench.Time);
        for (int burst = 0; burst < 200; burst++)
        {
            int packets = burst == 100 ? 30 : 3;
            _bench.Wait(TimeSpan.FromMilliseconds(32 * packets));
            Array.ForEach(new int[packets], _ => gate.Deliver(new float[16 * 8], lostFrames: 16));
            Assert.Null(_bench.Loop.SensorStatus.Problem);
        }
    }

    private void Play(RateGate gate, string motion, double seconds, int periodMs, int lostFrames = 0)
    {
        foreach (float[] packet in _wearer.Perform(motion, seconds).Chunk(16 * 8))
        {
            _bench.Wait(TimeSpan.FromMilliseconds(periodMs));
            gate.Deliver(packet, lostFrames);
            _bench.Poll();
        }
    }
}
