namespace ProstheticController.Control.Loop;

/// <summary>Steady time since the loop was made, shared by its threads.</summary>
internal sealed class LoopClock(TimeProvider time)
{
    private readonly long _start = time.GetTimestamp();

    public TimeSpan Now => time.GetElapsedTime(_start);

    /// <summary>What the wall clock says of one of its instants.</summary>
    public DateTimeOffset TimeOf(TimeSpan at) => time.GetUtcNow() - (Now - at);
}
