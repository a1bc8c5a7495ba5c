using ProstheticController.Control.Latency;
using ProstheticController.Control.Loop;

namespace ProstheticController.Service.Timings;

/// <summary>How the loop has kept time since it began.</summary>
/// <param name="RingDepth">Frames that waited at once for the control thread, in the latest step.</param>
/// <param name="AllocatedBytes">By the control thread.</param>
/// <param name="RealTime">The threads have real-time priority.</param>
/// <param name="Warning">What the system did not permit.</param>
public sealed record LatencyView(
    StageView[] Stages,
    Spread GcPauseUs,
    long Decisions,
    long MissedDeadlines,
    long SkippedWindows,
    int RingDepth,
    int MostRingDepth,
    long AllocatedBytes,
    bool RealTime,
    string? Warning
)
{
    public static LatencyView Of(ControlLoop loop) => Of(loop.Latency, loop.SkippedWindows, loop.RealTime);

    public static LatencyView Of(LatencyLog log, long skippedWindows, RealTime realTime) =>
        new(
            [.. log.Stages.Select(each => new StageView(each.Stage.Name, each.Stage.Help, each.Histogram.Spread()))],
            log.GcPauses.Spread(),
            log.Decisions,
            log.MissedDeadlines,
            skippedWindows,
            log.RingDepth,
            log.MostRingDepth,
            log.AllocatedBytes,
            realTime.HasPriority,
            realTime.Warning
        );
}

public sealed record StageView(string Name, string Help, Spread Us);
