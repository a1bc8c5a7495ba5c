using System.Numerics.Tensors;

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

    private readonly History _raw;
    private readonly float[] _activeRms;
    private readonly int _spanFrames;
    private readonly int _intervalFrames;
    private int _framesUntilScan;
    private StreamFault _scanned;

    /// <param name="activeRms">Each channel's level during calibration, which tells a rail from a quiet signal.</param>
    public StreamCheck(SensorLayout layout, ReadOnlySpan<float> activeRms)
    {
        _spanFrames = _framesUntilScan = layout.FramesIn(SpanMs);
        _intervalFrames = layout.FramesIn(IntervalMs);
        _raw = new History(layout.Channels, _spanFrames);
        _activeRms = activeRms.ToArray();
    }

    /// <summary>Takes one frame, and returns what is wrong with the stream now.</summary>
    public StreamFault Push(ReadOnlySpan<float> frame)
    {
        _raw.Add(frame);
        if (--_framesUntilScan == 0)
        {
            _framesUntilScan = _intervalFrames;
            _scanned = Scan(_raw.Latest);
        }

        return _scanned;
    }

    private StreamFault Scan(Window raw)
    {
        StreamFault fault = StreamFault.Flat;
        for (int channel = 0; channel < raw.Channels; channel++)
        {
            float low = TensorPrimitives.Min(raw[channel]);
            float high = TensorPrimitives.Max(raw[channel]);
            if (low == high)
            {
                continue;
            }

            // A quiet 8-bit channel also keeps to two values, but they lie close together.
            if (!(high - low > 2 * _activeRms[channel]) || !IsMostlyOnRails(raw[channel], low, high))
            {
                return StreamFault.None;
            }

            fault = StreamFault.Railed;
        }

        return fault;
    }

    private static bool IsMostlyOnRails(ReadOnlySpan<float> samples, float low, float high)
    {
        float margin = RailMargin * (high - low);
        int railed = 0;
        foreach (float sample in samples)
        {
            railed += sample <= low + margin || sample >= high - margin ? 1 : 0;
        }

        return 2 * railed > samples.Length;
    }
}
