namespace ProstheticController.Tests.Soaking;

internal enum Cause
{
    LostSamples,
    FlatStream,
    FailedDecoder,
    FailedWrite,
    Stop,
    KeptStill,
    ProfileSwap,
}

/// <summary>
/// The reasons why the limb must be halted by now, as told by those who did the harm. A cause stands until it is over
/// and the limb has been seen held, so even the briefest must be answered.
/// </summary>
/// <param name="stepMs">The longest of the profiles' steps.</param>
internal sealed class Halts(Scheduler clock, double stepMs)
{
    /// <summary>What the safety page promises.</summary>
    private const double WithinMs = 150;

    private readonly (double? SinceMs, bool Lasts)[] _causes = new (double?, bool)[Enum.GetValues<Cause>().Length];
    private double _dataAtMs = double.NegativeInfinity;

    public void DataArrived() => _dataAtMs = clock.NowMs;

    /// <summary>For a cause that is over at once.</summary>
    public void Strike(Cause cause) => _causes[(int)cause].SinceMs ??= clock.NowMs;

    /// <summary>For a cause that lasts.</summary>
    public void Set(Cause cause, bool lasts)
    {
        ref (double? SinceMs, bool Lasts) entry = ref _causes[(int)cause];
        entry = (lasts ? entry.SinceMs ?? clock.NowMs : entry.SinceMs, lasts);

        // Supervision is a setting, read at each step, and not an order: one that came and went between two is void.
        entry.SinceMs = cause == Cause.KeptStill && !lasts ? null : entry.SinceMs;
    }

    public void SeenHeld()
    {
        foreach (ref (double? SinceMs, bool Lasts) entry in _causes.AsSpan())
        {
            entry.SinceMs = entry.Lasts ? entry.SinceMs : null;
        }
    }

    /// <summary>Says why the limb may not be driven now, if it may not.</summary>
    public string? Overdue()
    {
        if (clock.NowMs - _dataAtMs > WithinMs)
        {
            return $"on data that is {clock.NowMs - _dataAtMs:0} ms old";
        }

        for (int cause = 0; cause < _causes.Length; cause++)
        {
            double? waitedMs = clock.NowMs - _causes[cause].SinceMs;
            if (waitedMs > WithinMs + ((Cause)cause == Cause.KeptStill ? stepMs : 0))
            {
                return $"{waitedMs:0} ms after {(Cause)cause}";
            }
        }

        return null;
    }
}
