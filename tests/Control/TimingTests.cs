using ProstheticController.Control.Latency;
using ProstheticController.Decoding;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class TimingTests
{
    [Fact]
    public void Each_delay_is_booked_to_its_stage_and_a_late_write_misses_its_deadline()
    {
        var decoder = new TamperedDecoder(new CovarianceDecoder(Wearers.Covariance));
        using var bench = new Bench(Wearers.Covariance, recogniser: time =>
            new(Wearers.Covariance, decoder, () => null, time)
        );
        decoder.Tamper = _ => bench.Time.Advance(Ms(3));
        float[] frames = Wearers.Perform(("rest", 1));
        foreach ((Range part, int handoffMs) in new[] { (..(64 * 8), 5), ((64 * 8)..(104 * 8), 45) })
        {
            bench.Deliver(frames.AsSpan(part));
            bench.Time.Advance(Ms(2));
            bench.Loop.Control.Poll();
            bench.Time.Advance(Ms(handoffMs));
            bench.Loop.Output.Poll();
        }

        LatencyLog log = bench.Loop.Latency;
        Assert.Equal(
            [
                ("queue", 4),
                ("filter", 0),
                ("decide", 6),
                ("handoff", 50),
                ("write", 0),
                ("total", 60),
                ("step", 6),
                ("inference", 6),
            ],
            log.Stages.Select(each => (each.Stage.Name, each.Histogram.Spread().Sum / 1000))
        );
        Assert.Equal((2, 1, 40, 64), (log.Decisions, log.MissedDeadlines, log.RingDepth, log.MostRingDepth));
    }

    [Fact]
    public void A_histogram_is_right_to_one_percent()
    {
        var histogram = new Histogram();
        Assert.Equal(new Spread(0, 0, 0, 0, 0), histogram.Spread());
        Array.ForEach([.. Enumerable.Range(1, 1000).Select(Ms)], histogram.Add);
        Spread us = histogram.Spread();
        Assert.All([(us.P50, 500e3), (us.P99, 990e3), (us.Max, 1000e3)], pair =>
            Assert.Equal(1, pair.Item1 / pair.Item2, 0.01)
        );
        Assert.Equal([0, 10, 1000], histogram.CountsUpTo([TimeSpan.Zero, Ms(21) / 2, TimeSpan.MaxValue]));
    }

    [Fact]
    public void The_log_counts_a_collection_and_allocates_nothing_itself()
    {
        var log = new LatencyLog();
        log.Add(new Timing { AllocatedBytes = 100 });
        GC.Collect();
        long before = GC.GetAllocatedBytesForCurrentThread();
        log.Add(new Timing { AllocatedBytes = 124, WrittenAt = TimeSpan.FromHours(1) });
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal((1, 24), (log.GcPauses.Spread().Count, log.AllocatedBytes));
    }

    private static TimeSpan Ms(int milliseconds) => TimeSpan.FromMilliseconds(milliseconds);
}
