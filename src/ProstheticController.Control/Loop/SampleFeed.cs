using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using ProstheticController.Control.Sensing;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Control.Loop;

/// <summary>
/// Carries frames, each with its time of arrival, from a sensor to the control thread, and keeps the sensor's
/// status. The sensor must not call it from two threads at once.
/// </summary>
public sealed class SampleFeed
{
    private static readonly TimeSpan RatePeriod = TimeSpan.FromSeconds(2);

    /// <summary>Long enough that the words for the link do not change with each lost packet.</summary>
    private static readonly TimeSpan LossMemory = TimeSpan.FromSeconds(6);

    /// <summary>Several times the period of the slowest accelerometer.</summary>
    private static readonly TimeSpan AccelerationLasts = TimeSpan.FromMilliseconds(250);

    private readonly SpscRing<float> _frames;
    private readonly SpscRing<TimeSpan> _arrivals;
    private readonly LoopClock _clock;
    private readonly EventWaitHandle _wake;
    private readonly float[] _lostFrame;
    private readonly float[] _scaled;
    private volatile SensorStatus _status = new();
    private double? _voltsPerUnit;

    /// <summary>That of the profile's unit, or NaN if it has none.</summary>
    private double _wantedVolts;

    /// <summary>How many frames must still be marked as lost, after some found the ring full.</summary>
    private int _unmarkedFrames;

    // Counts of frames: put into the ring, taken from it, and at which the control thread wants to be woken.
    private long _queued;
    private long _taken;
    private long _wakeAt;
    private (TimeSpan At, long Frames)? _firstPacket;
    private (long Frames, long Lost) _counted;
    private TimeSpan _rateDue;
    private TimeSpan _acceleratedAt;

    internal SampleFeed(Profile profile, LoopClock clock, EventWaitHandle wake, double capacityMs = 2000)
    {
        (Layout, _clock, _wake) = (profile.Layout, clock, wake);
        ConvertTo(profile.Unit);
        _frames = new SpscRing<float>(Layout.FramesIn(capacityMs), Width);
        _arrivals = new SpscRing<TimeSpan>(_frames.Capacity);
        _lostFrame = [.. Enumerable.Repeat(float.NaN, Width)];
        _scaled = [.. _lostFrame];
    }

    /// <summary>What the profile expects.</summary>
    public SensorLayout Layout { get; }

    public TimeSpan Now => _clock.Now;

    /// <summary>Frames added so far.</summary>
    public long Frames { get; private set; }

    /// <summary>How many deliveries they came in.</summary>
    public long Packets { get; private set; }

    /// <summary>Frames that found the ring full.</summary>
    public long Dropped => _frames.Dropped;

    /// <summary>Any thread may read it.</summary>
    public SensorStatus Status => _status;

    /// <summary>The values in a queued frame: the EMG, and then x, y and z at each electrode.</summary>
    internal int Width => 4 * Layout.Channels;

    internal int Waiting => _arrivals.Count;

    /// <summary>Begins each connection, before its first frame.</summary>
    /// <param name="layout">What the sensor is going to send.</param>
    /// <param name="voltsPerUnit">At the skin. Frames are converted to the profile's unit when both are known.</param>
    /// <exception cref="InputException">The profile was made for another layout.</exception>
    public void Connect(SensorLayout layout, string sensor, double? voltsPerUnit)
    {
        layout.RequireMatch(Layout, sensor);
        _voltsPerUnit = voltsPerUnit;
        _firstPacket = null;
        _status = _status with { Problem = null, Connections = _status.Connections + 1, VoltsPerUnit = voltsPerUnit };
    }

    /// <summary>Says why nothing is coming. The gate stops the limb by itself, as the data grows stale.</summary>
    public void Disconnect(string problem) =>
        _status = _status with { Problem = problem, MeasuredRateHz = null, RecentLoss = null, Acceleration = [] };

    /// <summary>Queues one frame. NaN marks a lost sample.</summary>
    /// <param name="frame">The EMG, and then x, y and z of any accelerometers that keep its pace.</param>
    public void Add(ReadOnlySpan<float> frame)
    {
        TimeSpan now = Now;
        double scale = (_voltsPerUnit ?? double.NaN) / Volatile.Read(ref _wantedVolts);
        TensorPrimitives.Multiply(frame[..Layout.Channels], double.IsNaN(scale) ? 1 : (float)scale, _scaled);
        if (frame.Length > Layout.Channels)
        {
            Hold(MemoryMarshal.Cast<float, Vector3>(frame[Layout.Channels..]));
        }
        else if (now - _acceleratedAt > AccelerationLasts)
        {
            _scaled.AsSpan(Layout.Channels).Fill(float.NaN);
        }

        Frames++;

        // The first frames after an overflow stand in for those dropped: too many to pass as signal, or to be bridged.
        if (!_frames.TryWrite(_unmarkedFrames > 0 ? _lostFrame : _scaled))
        {
            _unmarkedFrames = GapBridge.LongestFrames(Layout) + 1;
        }
        else
        {
            _unmarkedFrames = Math.Max(0, _unmarkedFrames - 1);
            _arrivals.TryWrite([now]);
            _queued++;
        }
    }

    /// <summary>Takes the place of frames that went missing on the way.</summary>
    public void Lose(int frames)
    {
        _status = _status with { LostFrames = _status.LostFrames + frames };
        for (int i = 0; i < Math.Min(frames, _frames.Capacity); i++)
        {
            Add(_lostFrame.AsSpan(0, Layout.Channels));
        }

        _wake.Set();
    }

    /// <summary>For the end of each packet. Wakes the control thread if that has completed a window.</summary>
    public void Flush()
    {
        if (_queued >= Volatile.Read(ref _wakeAt))
        {
            _wake.Set();
        }

        Packets++;
        TimeSpan now = Now;
        if (_firstPacket is not (TimeSpan since, long framesThen))
        {
            (_firstPacket, _rateDue, _counted) = ((now, Frames), now + RatePeriod, (Frames, _status.LostFrames));
        }
        else if (now >= _rateDue)
        {
            _rateDue = now + RatePeriod;
            double lost = (double)(_status.LostFrames - _counted.Lost) / Math.Max(1, Frames - _counted.Frames);
            _counted = (Frames, _status.LostFrames);
            _status = _status with
            {
                MeasuredRateHz = (Frames - framesThen) / (now - since).TotalSeconds,
                RecentLoss = double.Lerp(_status.RecentLoss ?? lost, lost, RatePeriod / LossMemory),
            };
        }
    }

    public void ReportBattery(int percent) => _status = _status with { BatteryPercent = percent };

    /// <param name="readings">One for each accelerometer, in g.</param>
    public void ReportAcceleration(params ReadOnlySpan<Vector3> readings)
    {
        Hold(readings);
        _status = _status with { Acceleration = [.. readings] };
    }

    /// <summary>From any thread.</summary>
    internal void ConvertTo(Unit? unit) => Volatile.Write(ref _wantedVolts, unit?.Volts() ?? double.NaN);

    /// <remarks>An arrival is written after its frame and read before it, so the two rings keep in step.</remarks>
    internal bool TryTake(Span<float> frame, out TimeSpan arrival)
    {
        arrival = default;
        bool took = _arrivals.TryRead(new Span<TimeSpan>(ref arrival)) && _frames.TryRead(frame);
        _taken += took ? 1 : 0;
        return took;
    }

    /// <summary>
    /// Each waking costs more than filtering a packet does, so frames that complete no window wait for the heartbeat.
    /// The count only rises, so a sensor that reads an old one wakes the thread too soon and never too late.
    /// </summary>
    internal void WakeAfter(int frames) => Volatile.Write(ref _wakeAt, _taken + frames);

    /// <summary>The electrodes share out the accelerometers in order, and keep a reading until the next.</summary>
    private void Hold(ReadOnlySpan<Vector3> readings)
    {
        Span<Vector3> held = MemoryMarshal.Cast<float, Vector3>(_scaled.AsSpan(Layout.Channels));
        for (int channel = 0; channel < held.Length && !readings.IsEmpty; channel++)
        {
            held[channel] = readings[channel * readings.Length / held.Length];
        }

        _acceleratedAt = Now;
    }
}
