using ProstheticController.Signals;

namespace ProstheticController.Tests.Signals;

public class StreamCheckTests
{
    private readonly Random _random = new(0);

    [Fact]
    public void A_quiet_armband_that_flickers_by_one_count_is_healthy() =>
        Assert.Equal([StreamFault.None], Faults(_ => [120 + _random.Next(2), 119 + _random.Next(2)]));

    [Fact]
    public void One_live_channel_keeps_the_stream_usable() =>
        Assert.Equal([StreamFault.None], Faults(_ => [0, _random.Next(256)]));

    [Fact]
    public void Strong_hum_is_not_taken_for_rails() =>
        Assert.Equal([StreamFault.None], Faults(at => [100 * MathF.Sin(0.314f * at), 100 * MathF.Cos(0.314f * at)]));

    [Fact]
    public void Channels_that_are_stuck_or_swing_between_rails_are_railed() =>
        Assert.Equal([StreamFault.None, StreamFault.Railed], Faults(_ => [255, 255 * _random.Next(2)]));

    private static StreamFault[] Faults(Func<int, float[]> frame)
    {
        var check = new StreamCheck(new SensorLayout(2, 1000), activeRms: [10, 10]);
        return [.. Enumerable.Range(0, 5000).Select(at => check.Push(frame(at))).Distinct()];
    }
}
