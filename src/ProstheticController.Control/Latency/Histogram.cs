using HdrHistogram;

namespace ProstheticController.Control.Latency;

/// <summary>How long something took, in microseconds.</summary>
public sealed record Spread(long Count, double P50, double P99, double Max, double Sum);

/// <summary>Durations, to within 1 %, in fixed memory. One thread adds to it without locks; any may read it.</summary>
public sealed class Histogram
{
    private const long LongestTicks = TimeSpan.TicksPerMinute;

    private readonly LongHistogram _ticks = new(1, LongestTicks, numberOfSignificantValueDigits: 2);
    private long _sumTicks;

    public void Add(TimeSpan duration)
    {
        long ticks = Math.Clamp(duration.Ticks, 0, LongestTicks);
        _ticks.RecordValue(ticks);
        _sumTicks += ticks;
    }

    public Spread Spread()
    {
        // A copy adds up to its own count, whatever is added meanwhile.
        HistogramBase still = _ticks.Copy();
        double Us(double percentile) =>
            still.TotalCount == 0 ? 0 : (double)still.GetValueAtPercentile(percentile) / TimeSpan.TicksPerMicrosecond;
        return new(still.TotalCount, Us(50), Us(99), Us(100), (double)_sumTicks / TimeSpan.TicksPerMicrosecond);
    }

    /// <summary>For each bound, how many took no longer.</summary>
    public long[] CountsUpTo(IEnumerable<TimeSpan> bounds)
    {
        (long Ticks, long Count)[] recorded =
        [
            .. _ticks.Copy().RecordedValues().Select(each => (each.ValueIteratedTo, each.CountAtValueIteratedTo)),
        ];
        return [.. bounds.Select(bound => recorded.Where(each => each.Ticks <= bound.Ticks).Sum(each => each.Count))];
    }
}
