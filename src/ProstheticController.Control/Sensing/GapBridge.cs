using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Control.Sensing;

/// <summary>
/// The one place that judges lost samples. It fills a short gap with the signal from just before it, so that one lost
/// packet does not end a movement, and says when too much is lost to go on.
/// </summary>
/// <remarks>A gap is a run of frames that are lost on every channel. A single channel's loss is a fault of its electrode.</remarks>
internal sealed class GapBridge
{
    /// <summary>Three packets of a gForce. More lost than this, at once or within <see cref="BurstMs"/>, holds the limb.</summary>
    public const double LongestGapMs = 60;

    /// <summary>Short enough to notice within 150 ms that every other packet is being lost.</summary>
    private const double BurstMs = 128;

    /// <summary>Whole periods of both 50 and 60 Hz, so that hum runs on in step and the notch does not ring.</summary>
    private const double CopiedFromMs = 100;

    // A lighter loss that goes on also holds, from the first share of the samples until it has fallen to the second.
    private const double HeavyShare = 0.25;
    private const double LightShare = 0.15;
    private const double ShareMemoryMs = 500;

    private readonly float[] _recentFrames;
    private readonly bool[] _recentlyLost;
    private readonly int _channels;
    private readonly int _longestFrames;
    private readonly int _windowFrames;
    private readonly double _shareStep;
    private long _frames;
    private long _cleanFrom;
    private long _gapFrames;
    private int _lostInBurst;
    private double _share;
    private bool _isHeavy;

    public GapBridge(SensorLayout layout, FrontEndSettings frontEnd)
    {
        (_channels, _longestFrames) = (layout.Channels, LongestFrames(layout));
        _recentFrames = [.. Enumerable.Repeat(float.NaN, layout.FramesIn(CopiedFromMs) * _channels)];
        _recentlyLost = new bool[layout.FramesIn(BurstMs)];
        (_windowFrames, _shareStep) = (layout.FramesIn(frontEnd.WindowMs), 1.0 / layout.FramesIn(ShareMemoryMs));
    }

    /// <summary>Part of the current window was not measured.</summary>
    public bool IsInWindow => _frames < _cleanFrom;

    /// <summary>The most frames of one gap that are bridged.</summary>
    public static int LongestFrames(SensorLayout layout) => (int)(LongestGapMs * layout.RateHz / 1000);

    /// <summary>Takes each frame in turn, and fills it in if it is part of a short gap.</summary>
    public void Fill(Span<float> frame)
    {
        bool isLost = IsAllLost(frame);
        _gapFrames = isLost ? _gapFrames + 1 : 0;
        bool isBridged = isLost && _gapFrames <= _longestFrames;
        Span<float> earlier = _recentFrames.AsSpan((int)(_frames * _channels % _recentFrames.Length), _channels);
        if (isBridged)
        {
            earlier.CopyTo(frame);
        }
        else if (!isLost)
        {
            frame.CopyTo(earlier);
        }

        // Only its bridged part counts, so that one long gap does not pass for a link that stays poor.
        ref bool oldest = ref _recentlyLost[_frames++ % _recentlyLost.Length];
        (_lostInBurst, oldest) = (_lostInBurst + (isBridged ? 1 : 0) - (oldest ? 1 : 0), isBridged);
        _share = isBridged || _share > 1e-6 ? double.Lerp(_share, isBridged ? 1 : 0, _shareStep) : 0;
        _isHeavy = _share > (_isHeavy ? LightShare : HeavyShare);
        _cleanFrom = isLost ? _frames + _windowFrames : _cleanFrom;
    }

    /// <summary>Lost samples hold the limb: too many frames are lost, or they alone leave too few electrodes.</summary>
    public bool Holds(in ElectrodeFaults faults, bool areTooFew) =>
        _gapFrames > _longestFrames
        || _lostInBurst > _longestFrames
        || _isHeavy
        || (areTooFew && faults.Shared() == ElectrodeFault.LostSamples);

    private static bool IsAllLost(ReadOnlySpan<float> frame)
    {
        foreach (float sample in frame)
        {
            if (!FrontEnd.IsLost(sample))
            {
                return false;
            }
        }

        return true;
    }
}
