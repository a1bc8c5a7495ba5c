using System.Buffers.Binary;

namespace ProstheticController.Devices.Bridge;

public enum BridgeMessage : byte
{
    /// <summary>Asks only to be acknowledged.</summary>
    Hello = 0x01,

    /// <summary>Stops the motors and lines, holds the servos, and allows <see cref="Drive"/>.</summary>
    Hold = 0x02,
    Drive = 0x03,

    /// <summary>Switches every output off.</summary>
    Cut = 0x04,
    Report = 0x81,
}

/// <summary>The envelope of every message, as docs/devices/bridge-protocol.md lays it out.</summary>
public sealed record BridgeFrame(BridgeMessage Message, ushort Sequence, byte[] Payload)
{
    public const byte OurVersion = 1;

    /// <summary>The longest run of bytes between two zeros: a report of eight channels.</summary>
    internal const int MostStuffedBytes = 89;

    private const int HeaderBytes = 4;
    private const int CrcBytes = 2;

    public byte Version { get; init; } = OurVersion;

    public byte[] ToWire()
    {
        byte[] body = [Version, (byte)Message, (byte)Sequence, (byte)(Sequence >> 8), .. Payload, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(body.AsSpan(^CrcBytes), Crc(body.AsSpan(..^CrcBytes)));

        // COBS: each run between zeros follows a byte that gives its length plus one.
        List<byte> wire = [0];
        foreach (Range run in body.AsSpan().Split((byte)0))
        {
            wire.Add((byte)(body.AsSpan(run).Length + 1));
            wire.AddRange(body.AsSpan(run));
        }

        return [.. wire, 0];
    }

    /// <summary>Null if it is damaged.</summary>
    /// <param name="stuffed">What came between two zeros. It is overwritten.</param>
    internal static BridgeFrame? Unwrap(Span<byte> stuffed)
    {
        int link = 0;
        while (link < stuffed.Length)
        {
            int distance = stuffed[link];
            stuffed[link] = 0;
            link += distance;
        }

        if (link != stuffed.Length || stuffed.Length < 1 + HeaderBytes + CrcBytes)
        {
            return null;
        }

        Span<byte> body = stuffed[1..^CrcBytes];
        ushort sequence = BinaryPrimitives.ReadUInt16LittleEndian(body[2..]);
        return BinaryPrimitives.ReadUInt16LittleEndian(stuffed[^CrcBytes..]) == Crc(body)
            ? new BridgeFrame((BridgeMessage)body[1], sequence, [.. body[HeaderBytes..]]) { Version = body[0] }
            : null;
    }

    /// <summary>CRC-16/CCITT-FALSE.</summary>
    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        ushort crc = 0xFFFF;
        foreach (byte next in bytes)
        {
            // A whole byte of the polynomial 1021 at once.
            int mixed = (crc >> 8) ^ next;
            mixed ^= mixed >> 4;
            crc = (ushort)((crc << 8) ^ (mixed << 12) ^ (mixed << 5) ^ mixed);
        }

        return crc;
    }
}
