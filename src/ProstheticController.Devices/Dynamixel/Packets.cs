using System.Buffers.Binary;

namespace ProstheticController.Devices.Dynamixel;

/// <param name="Error">Its bits differ between the protocols.</param>
internal sealed record ServoReply(byte Error, byte[] Data);

/// <summary>The packets of Dynamixel Protocol 1.0 or 2.0.</summary>
internal sealed class Packets(int protocol)
{
    private const byte Everyone = 0xFE;
    private const byte ReadInstruction = 0x02;
    private const byte WriteInstruction = 0x03;
    private const byte SyncWriteInstruction = 0x83;
    private const byte ReplyInstruction = 0x55;
    private const byte Stuffing = 0xFD;

    /// <summary>Wherever this comes within a packet of Protocol 2.0, a byte is stuffed in after it.</summary>
    private static ReadOnlySpan<byte> Header => [0xFF, 0xFF, 0xFD];

    public byte[] Read(byte id, int address, int length) =>
        Packet(id, ReadInstruction, [.. Field(address), .. Field(length)]);

    public byte[] Write(byte id, int address, byte[] data) =>
        Packet(id, WriteInstruction, [.. Field(address), .. data]);

    /// <summary>No servo answers it. Each one's data has the same length.</summary>
    public byte[] SyncWrite(int address, IReadOnlyList<(byte Id, byte[] Data)> servos) =>
        Packet(
            Everyone,
            SyncWriteInstruction,
            [
                .. Field(address),
                .. Field(servos[0].Data.Length),
                .. servos.SelectMany(servo => servo.Data.Prepend(servo.Id)),
            ]
        );

    /// <summary>The first sound reply of a servo among some bytes; null if there is none yet.</summary>
    public ServoReply? FindReply(byte id, ReadOnlySpan<byte> heard)
    {
        for (; !heard.IsEmpty; heard = heard[1..])
        {
            if ((protocol == 1 ? FirstReplyAt(id, heard) : SecondReplyAt(id, heard)) is { } reply)
            {
                return reply;
            }
        }

        return null;
    }

    private static ServoReply? FirstReplyAt(byte id, ReadOnlySpan<byte> bytes) =>
        bytes is [0xFF, 0xFF, byte sender, >= 2 and byte length, .. var rest]
        && sender == id
        && rest.Length >= length
        && rest[length - 1] == Checksum(bytes[2..(length + 3)])
            ? new(rest[0], rest[1..(length - 1)].ToArray())
            : null;

    private static ServoReply? SecondReplyAt(byte id, ReadOnlySpan<byte> bytes)
    {
        if (
            bytes is not [0xFF, 0xFF, 0xFD, 0, byte sender, >= 4 and byte length, 0, .. var rest]
            || sender != id
            || rest.Length < length
        )
        {
            return null;
        }

        if (
            rest[0] != ReplyInstruction
            || BinaryPrimitives.ReadUInt16LittleEndian(rest[(length - 2)..]) != Crc(bytes[..(length + 5)])
        )
        {
            return null;
        }

        List<byte> plain = [];
        for (int at = 1; at < length - 2; at++)
        {
            if (!rest[..at].EndsWith(Header))
            {
                plain.Add(rest[at]);
            }
        }

        return new(plain[0], [.. plain.Skip(1)]);
    }

    private static byte Checksum(ReadOnlySpan<byte> bytes) => (byte)~bytes.ToArray().Sum(each => each);

    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte each in bytes)
        {
            crc ^= each << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1) ^ 0x8005;
            }
        }

        return (ushort)crc;
    }

    private byte[] Field(int value) => protocol == 1 ? [(byte)value] : [(byte)value, (byte)(value >> 8)];

    private byte[] Packet(byte id, byte instruction, byte[] parameters)
    {
        byte[] plain = [instruction, .. parameters];
        if (protocol == 1)
        {
            byte[] summed = [id, (byte)(plain.Length + 1), .. plain];
            return [0xFF, 0xFF, .. summed, Checksum(summed)];
        }

        byte[] stuffed =
        [
            .. plain.SelectMany(
                (each, at) => plain.AsSpan(0, at + 1).EndsWith(Header) ? (byte[])[each, Stuffing] : [each]
            ),
        ];
        byte[] body = [.. Header, 0, id, .. Field(stuffed.Length + 2), .. stuffed];
        return [.. body, .. Field(Crc(body))];
    }
}
