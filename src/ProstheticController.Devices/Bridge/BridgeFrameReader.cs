namespace ProstheticController.Devices.Bridge;

/// <summary>Finds the sound frames in a stream of bytes, however it is split, and passes over all else.</summary>
public sealed class BridgeFrameReader
{
    private readonly byte[] _stuffed = new byte[BridgeFrame.MostStuffedBytes];
    private int _count;
    private bool _overflowed;

    /// <summary>Returns the frames that these bytes complete, of whatever version.</summary>
    public List<BridgeFrame> Read(ReadOnlySpan<byte> bytes)
    {
        List<BridgeFrame> frames = [];
        foreach (byte next in bytes)
        {
            if (next == 0)
            {
                if (!_overflowed && BridgeFrame.Unwrap(_stuffed.AsSpan(0, _count)) is { } frame)
                {
                    frames.Add(frame);
                }

                (_count, _overflowed) = (0, false);
            }
            else if (_count < _stuffed.Length)
            {
                _stuffed[_count++] = next;
            }
            else
            {
                _overflowed = true;
            }
        }

        return frames;
    }
}
