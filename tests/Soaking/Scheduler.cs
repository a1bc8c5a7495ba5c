namespace ProstheticController.Tests.Soaking;

/// <summary>A virtual clock, and threads that take turns on it. While one is blocked, the others run on.</summary>
internal sealed class Scheduler : TimeProvider
{
    private readonly List<VirtualThread> _threads = [];

    public double NowMs { get; private set; }

    public bool IsEnded { get; private set; }

    /// <summary>Some thread other than the caller is in the middle of its work.</summary>
    public bool IsAnyBlocked => _threads.Count(thread => thread.IsBusy) > 1;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => (long)(NowMs * TimeSpan.TicksPerMillisecond);

    /// <param name="work">Returns how long to sleep afterwards.</param>
    public VirtualThread Start(Func<double> work)
    {
        _threads.Add(new VirtualThread(work));
        return _threads[^1];
    }

    public void Run() => Block(double.PositiveInfinity);

    public void End() => IsEnded = true;

    /// <summary>Blocks are nested calls, so one lasts at least as long as any that begins within it.</summary>
    public void Block(double milliseconds)
    {
        double untilMs = NowMs + milliseconds;
        while (!IsEnded && Earliest() is { } next && next.DueMs <= untilMs)
        {
            NowMs = Math.Max(NowMs, next.DueMs);
            (next.IsBusy, next.DueMs) = (true, double.PositiveInfinity);
            double sleepMs = next.Work();
            next.IsBusy = false;
            next.WakeAt(NowMs + sleepMs);
        }

        NowMs = IsEnded ? NowMs : Math.Max(NowMs, untilMs);
    }

    private VirtualThread? Earliest()
    {
        VirtualThread? earliest = null;
        foreach (VirtualThread thread in _threads)
        {
            earliest = !thread.IsBusy && (earliest is null || thread.DueMs < earliest.DueMs) ? thread : earliest;
        }

        return earliest;
    }
}

internal sealed class VirtualThread(Func<double> work)
{
    public Func<double> Work => work;

    public double DueMs { get; set; }

    public bool IsBusy { get; set; }

    public void WakeAt(double atMs) => DueMs = Math.Min(DueMs, atMs);
}
