using System.Numerics;

namespace ProstheticController.Devices.GForce.Wire;

/// <param name="Counts">A frame after another.</param>
/// <param name="LostFrames">How many went missing just before these.</param>
internal sealed record EmgBatch(int[] Counts, int LostFrames);

/// <summary>Turns one connection's data notifications into EMG. Whatever is damaged comes out as a loss.</summary>
internal sealed class DataDecoder(EmgFormat format)
{
    private readonly Fragments _fragments = new();
    private byte? _lastCounter;
    private long _rejected;
    private long _damagedBefore;

    /// <summary>The latest reading, in g.</summary>
    public Vector3? Acceleration { get; private set; }

    /// <summary>Packets that came, in whole or in part, and could not be used.</summary>
    public long Damaged => _rejected + _fragments.Abandoned;

    /// <summary>Returns the EMG that this notification completes, if any.</summary>
    public EmgBatch? Decode(byte[] notification)
    {
        if (_fragments.Join(notification) is not { } bytes)
        {
            return null;
        }

        // Without its first pieces a packet starts with a sample, which can look like any type.
        Packet? packet = Packet.Parse(bytes);
        if (packet is null || (Fragments.IsFragment(notification) && packet.Payload.Length != EmgFormat.BatchBytes))
        {
            return Reject();
        }

        Acceleration = packet.Acceleration ?? Acceleration;
        return packet.Type == PacketType.Emg ? DecodeEmg(packet) : null;
    }

    private EmgBatch? DecodeEmg(Packet packet)
    {
        bool isRepeat = packet.Counter is not null && packet.Counter == _lastCounter;
        if (isRepeat || format.Decode(packet.Payload) is not { } counts)
        {
            return Reject();
        }

        // With no counter to go by, only the packets that were seen to be damaged are known to be lost.
        int lostPackets = (byte?)(packet.Counter - _lastCounter - 1) ?? (int)(Damaged - _damagedBefore);
        (_lastCounter, _damagedBefore) = (packet.Counter, Damaged);
        return new EmgBatch(counts, lostPackets * counts.Length / EmgFormat.Channels);
    }

    private EmgBatch? Reject()
    {
        _rejected++;
        return null;
    }
}
