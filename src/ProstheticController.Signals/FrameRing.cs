using System.Numerics;
using System.Runtime.InteropServices;

namespace ProstheticController.Signals;

/// <summary>The latest frames of a stream, each in one piece, for sums that take several channels at a time.</summary>
internal sealed class FrameRing(int channels, int length)
{
    private readonly Vector<float>[] _frames = new Vector<float>[length * GroupsOf(channels)];
    private readonly int _groups = GroupsOf(channels);
    private int _oldest;

    public int Length => length;

    /// <param name="frame">0 is the oldest.</param>
    /// <param name="group">Of as many channels as a vector holds. The last is filled up with zeros.</param>
    public Vector<float> this[int frame, int group] => _frames[(Place(frame) * _groups) + group];

    public static int GroupsOf(int channels) => (channels + Vector<float>.Count - 1) / Vector<float>.Count;

    public void Add(ReadOnlySpan<float> frame)
    {
        frame.CopyTo(MemoryMarshal.Cast<Vector<float>, float>(_frames.AsSpan(_oldest * _groups, _groups)));
        _oldest = Place(1);
    }

    /// <summary>Over the latest frames: each channel's extremes, and how many samples lie within a share of its swing of them.</summary>
    public (Vector<float> Swing, Vector<float> AtExtremes) Extremes(int group, int frames, float share)
    {
        Vector<float> low = this[length - 1, group];
        Vector<float> high = low;
        for (int frame = length - frames; frame < length; frame++)
        {
            (low, high) = (Vector.Min(low, this[frame, group]), Vector.Max(high, this[frame, group]));
        }

        (Vector<float> margin, Vector<int> count) = (share * (high - low), default);
        for (int frame = length - frames; frame < length; frame++)
        {
            // A comparison gives −1 where it holds.
            Vector<float> sample = this[frame, group];
            count -= Vector.LessThanOrEqual(sample, low + margin) | Vector.GreaterThanOrEqual(sample, high - margin);
        }

        return (high - low, Vector.ConvertToSingle(count));
    }

    private int Place(int frame) => _oldest + frame < length ? _oldest + frame : _oldest + frame - length;
}
