namespace ProstheticController.Devices.Myo;

/// <summary>
/// Turns one connection's EMG notifications into frames. They have no counter, so a characteristic that misses its turn
/// is the only sign of a loss. Four in a row leave none, and show only in the rate.
/// </summary>
internal sealed class MyoDecoder(TimeProvider time)
{
    private const int FramesPerPacket = 2;

    /// <summary>A second's worth.</summary>
    private const int PacketsPerVerdict = 100;

    /// <summary>No link that delivers nearly every packet can have lost this many beside them.</summary>
    private const int MostPlausibleLoss = 20;

    private readonly RateCheck _pace = RateCheck.Quick(MyoWire.RateHz, tolerance: 0.07, time);
    private long _packets;
    private int _missedLately;
    private int? _latest;

    /// <summary>The maker does not promise the order. It is false for an armband that has shown that it keeps none.</summary>
    public bool TakesTurns { get; private set; } = true;

    /// <summary>Returns null for a notification that is damaged, which the next then finds to be missing.</summary>
    /// <param name="source">Which of the four sent it, from 0.</param>
    public (float[] Frames, int LostFrames)? Decode(int source, byte[] bytes)
    {
        if (bytes.Length != FramesPerPacket * MyoWire.Channels)
        {
            return null;
        }

        int missed = (source - (_latest + 1) + MyoWire.Emg.Length ?? 0) % MyoWire.Emg.Length;
        (_latest, _missedLately) = (source, _missedLately + missed);
        _pace.Count(++_packets * FramesPerPacket);
        if (_packets % PacketsPerVerdict == 0)
        {
            TakesTurns = _missedLately <= MostPlausibleLoss || (TakesTurns && !_pace.IsRight);
            _missedLately = 0;
        }

        return (Array.ConvertAll(bytes, count => (float)(sbyte)count), TakesTurns ? missed * FramesPerPacket : 0);
    }
}
