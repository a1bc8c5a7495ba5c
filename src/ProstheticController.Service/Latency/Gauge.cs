using ProstheticController.Control.Loop;

namespace ProstheticController.Service.Timings;

/// <summary>The one declaration of a number that Prometheus and <c>dotnet-counters</c> are both given.</summary>
internal sealed record Gauge(string Name, string Help, Func<ControlLoop, long> Read)
{
    public static IReadOnlyList<Gauge> All { get; } =
    [
        new("decisions_total", "Windows decided.", loop => loop.Latency.Decisions),
        new("missed_deadlines_total", "Decisions written more than a step after their sample came.", loop =>
            loop.Latency.MissedDeadlines
        ),
        new("skipped_windows_total", "Windows passed over because the loop was late.", loop => loop.SkippedWindows),
        new("lost_samples_total", "Frames that the sensor sent and that never came.", loop =>
            loop.SensorStatus.LostFrames
        ),
        new("control_allocated_bytes_total", "Allocated by the control thread since its first decision.", loop =>
            loop.Latency.AllocatedBytes
        ),
        new("ring_depth", "Frames that waited at once for the control thread, in the latest step.", loop =>
            loop.Latency.RingDepth
        ),
        new("ring_depth_max", "The most that ever did.", loop => loop.Latency.MostRingDepth),
        new("real_time", "1 if the threads have real-time priority.", loop => loop.RealTime.HasPriority ? 1 : 0),
    ];

    public bool OnlyRises => Name.EndsWith("_total", StringComparison.Ordinal);
}
