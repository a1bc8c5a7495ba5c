using ProstheticController.Signals;

namespace ProstheticController.Control.Loop;

/// <summary>Carries frames, each with its time of arrival, from the sensor thread to the control thread.</summary>
public sealed class SampleFeed
{
    private const double CapacityMs = 2000;

    private readonly SpscRing<float> _frames;
    private readonly SpscRing<TimeSpan> _arrivals;
    private readonly LoopClock _clock;
    private readonly EventWaitHandle _wake;
    private readonly float[] _lostFrame;
    private bool _overflowed;

    internal SampleFeed(SensorLayout layout, LoopClock clock, EventWaitHandle wake)
    {
        (Layout, _clock, _wake) = (layout, clock, wake);
        _frames = new SpscRing<float>(layout.FramesIn(CapacityMs), layout.Channels);
        _arrivals = new SpscRing<TimeSpan>(_frames.Capacity);
        _lostFrame = [.. Enumerable.Repeat(float.NaN, layout.Channels)];
    }

    /// <summary>What the profile expects.</summary>
    public SensorLayout Layout { get; }

    public TimeSpan Now => _clock.Now;

    /// <summary>Frames that found the ring full.</summary>
    public long Dropped => _frames.Dropped;

    internal int Waiting => _arrivals.Count;

    /// <summary>Queues one frame. NaN marks a lost sample.</summary>
    public void Add(ReadOnlySpan<float> frame)
    {
        // The first frame after an overflow stands in for those dropped, so that the gap cannot pass as signal.
        _overflowed = !_frames.TryWrite(_overflowed ? _lostFrame : frame);
        if (!_overflowed)
        {
            _arrivals.TryWrite([Now]);
        }
    }

    /// <summary>Wakes the control thread; for the end of each packet.</summary>
    public void Flush() => _wake.Set();

    /// <remarks>An arrival is written after its frame and read before it, so the two rings keep in step.</remarks>
    internal bool TryTake(Span<float> frame, out TimeSpan arrival)
    {
        arrival = default;
        return _arrivals.TryRead(new Span<TimeSpan>(ref arrival)) && _frames.TryRead(frame);
    }
}
