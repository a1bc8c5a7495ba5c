using System.Diagnostics;
using ProstheticController.Signals;

namespace ProstheticController.Simulation.Emulators;

/// <summary>The signal that an emulated sensor picks up. It carries on from one connection to the next.</summary>
public sealed class EmulatedEmg
{
    private readonly Routine? _routine;
    private readonly float[] _recording = [];
    private readonly Action<Span<float>>? _fill;
    private int _position;
    private long _taken;

    /// <summary>Each time that the sensor began to sample: how many frames it had taken before, and its timestamp.</summary>
    private (long Frames, long Timestamp)[] _starts = [];

    /// <summary>The simulated wearer of the demo profile.</summary>
    public EmulatedEmg(SensorLayout layout, IEnumerable<string>? labels = null) =>
        (Layout, _routine) = (
            layout,
            new Routine(new SimulatedWearer(layout, seed: SimulatedWearer.LiveSeed), labels ?? Routine.DemoLabels)
        );

    /// <summary>A recording, over and over. Its numbers are sent as they are, so they must be in the device's own unit.</summary>
    public EmulatedEmg(SensorLayout layout, float[] frames) => (Layout, _recording) = (layout, frames);

    /// <param name="fill">Makes the next frame, in the device's own unit.</param>
    internal EmulatedEmg(SensorLayout layout, Action<Span<float>> fill) => (Layout, _fill) = (layout, fill);

    public SensorLayout Layout { get; }

    /// <summary>How many times faster than life it runs, for long recordings in tests.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>How many frames it has given. Any thread may read it.</summary>
    internal long Taken => Volatile.Read(ref _taken);

    /// <summary>How many frames the sensor has taken since a <see cref="Stopwatch"/> timestamp.</summary>
    public long FramesSince(long timestamp)
    {
        if (_starts is not [.., var last] || last.Timestamp != timestamp)
        {
            Volatile.Write(ref _starts, [.. _starts, (_taken, timestamp)]);
        }

        return (long)(Stopwatch.GetElapsedTime(timestamp).TotalSeconds * Layout.RateHz * Speed);
    }

    /// <summary>Gives the next frame in the device's unit, neither rounded nor clipped. A recording may hold NaN.</summary>
    /// <param name="voltsPerUnit">At the skin.</param>
    /// <param name="zero">What the device reads for no signal.</param>
    public void Next(Span<float> frame, double voltsPerUnit, float zero = 0)
    {
        frame = frame[..Layout.Channels];
        Interlocked.Increment(ref _taken);
        if (_fill is not null)
        {
            _fill(frame);
            return;
        }

        if (_routine is null)
        {
            _recording.AsSpan(_position, frame.Length).CopyTo(frame);
            _position = (_position + frame.Length) % _recording.Length;
            return;
        }

        _routine.Next(frame);
        foreach (ref float sample in frame)
        {
            sample = zero + (float)(sample * Unit.Millivolt.Volts() / voltsPerUnit);
        }
    }

    /// <summary>The uptime at which the sensor had sampled so many frames, however much later it sent them.</summary>
    internal TimeSpan SampledAt(long frames)
    {
        (long before, long timestamp) = Volatile.Read(ref _starts).LastOrDefault(start => start.Frames < frames);
        return Stopwatch.GetElapsedTime(0, timestamp) + (Layout.DurationOf(frames - before) / Speed);
    }
}
