namespace ProstheticController.Control.Latency;

/// <summary>What the timings of many decisions come to. One thread adds to it, allocating nothing; any may read it.</summary>
public sealed class LatencyLog
{
    private readonly (Stage Stage, Histogram Histogram)[] _stages =
    [
        .. Stage.All.Select(stage => (stage, new Histogram())),
    ];
    private TimeSpan _paused;
    private long _allocatedAtFirst;

    public IReadOnlyList<(Stage Stage, Histogram Histogram)> Stages => _stages;

    /// <summary>For each step in which the collector stopped the process, how long it did.</summary>
    public Histogram GcPauses { get; } = new();

    public long Decisions { get; private set; }

    /// <summary>Decisions that were written more than a step after their sample came.</summary>
    public long MissedDeadlines { get; private set; }

    /// <inheritdoc cref="Timing.RingDepth"/>
    public int RingDepth { get; private set; }

    public int MostRingDepth { get; private set; }

    /// <summary>By the control thread, since the first decision.</summary>
    public long AllocatedBytes { get; private set; }

    public void Add(in Timing timing)
    {
        foreach ((Stage stage, Histogram histogram) in _stages)
        {
            histogram.Add(stage.Duration(timing));
        }

        TimeSpan paused = GC.GetTotalPauseDuration();
        if (Decisions++ == 0)
        {
            _allocatedAtFirst = timing.AllocatedBytes;
        }
        else if (paused > _paused)
        {
            GcPauses.Add(paused - _paused);
        }

        (_paused, AllocatedBytes) = (paused, timing.AllocatedBytes - _allocatedAtFirst);
        MissedDeadlines += timing.Total > timing.Deadline ? 1 : 0;
        (RingDepth, MostRingDepth) = (timing.RingDepth, Math.Max(MostRingDepth, timing.RingDepth));
    }
}
