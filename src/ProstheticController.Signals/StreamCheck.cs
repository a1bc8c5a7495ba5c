using System.Numerics;

namespace ProstheticController.Signals;

public enum StreamFault
{
    None,
    Flat,
    Railed,
}

/// <summary>
/// Watches raw frames for a stream in which no channel carries a muscle signal. It keeps a pace of its own, so that it is as
/// quick with a long step as with a short one.
/// </summary>
public sealed class StreamCheck
{
    /// <summary>One channel of a resting gForce can repeat a value for 70 ms.</summary>
    private const double SpanMs = 80;
    private const double IntervalMs = 16;

    /// <summary>A sample this near an extreme, as a share of the swing, is on the rail.</summary>
    private const float RailMargin = 0.01f;

    private readonly FrameRing _raw;
    private readonly float[] _activeRms;
    private readonly int _intervalFrames;
    private int _framesUntilScan;
    private StreamFault _scanned;

    /// <param name="activeRms">Each channel's level during calibration, which tells a rail from a quiet signal.</param>
    public StreamCheck(SensorLayout layout, ReadOnlySpan<float> activeRms)
    {
        _framesUntilScan = layout.FramesIn(SpanMs);
        _intervalFrames = layout.FramesIn(IntervalMs);
        _raw = new FrameRing(layout.Channels, _framesUntilScan);
        _activeRms = activeRms.ToArray();
    }

    /// <summary>Takes one frame, and returns what is wrong with the stream now.</summary>
    public StreamFault Push(ReadOnlySpan<float> frame)
    {
        _raw.Add(frame);
        if (--_framesUntilScan == 0)
        {
            _framesUntilScan = _intervalFrames;
            _scanned = Scan();
        }

        return _scanned;
    }

    private StreamFault Scan()
    {
        StreamFault fault = StreamFault.Flat;
        (Vector<float> swings, Vector<float> railed) = (default, default);
        for (int channel = 0; channel < _activeRms.Length; channel++)
        {
            (int group, int lane) = Math.DivRem(channel, Vector<float>.Count);
            (swings, railed) = lane == 0 ? _raw.Extremes(group, _raw.Length, RailMargin) : (swings, railed);
            if (swings[lane] == 0)
            {
                continue;
            }

            // A quiet 8-bit channel also keeps to two values, but they lie close together.
            if (!(swings[lane] > 2 * _activeRms[channel]) || 2 * railed[lane] <= _raw.Length)
            {
                return StreamFault.None;
            }

            fault = StreamFault.Railed;
        }

        return fault;
    }
}
