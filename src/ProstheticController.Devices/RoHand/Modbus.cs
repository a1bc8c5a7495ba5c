namespace ProstheticController.Devices.RoHand;

/// <summary>What a node made of a request.</summary>
/// <param name="Values">Those that were read; none for a write.</param>
/// <param name="Exception">Its code for a refusal; 0 if it complied.</param>
internal sealed record ModbusReply(ushort[] Values, int Exception = 0);

/// <summary>Modbus RTU frames for holding registers. Registers are big-endian, and the CRC has its low byte first.</summary>
internal static class Modbus
{
    private const byte ReadRegisters = 0x03;
    private const byte WriteRegisters = 0x10;
    private const byte Refused = 0x80;

    public static byte[] Read(byte node, int first, int count) =>
        Sealed([node, ReadRegisters, .. Word(first), .. Word(count)]);

    public static byte[] Write(byte node, int first, ushort[] values) =>
        Sealed([
            node,
            WriteRegisters,
            .. Word(first),
            .. Word(values.Length),
            (byte)(2 * values.Length),
            .. values.SelectMany(value => Word(value)),
        ]);

    /// <summary>
    /// Finds the reply to a request among all that has come since. Linux cannot time the silence that parts frames, and an
    /// adapter may echo the request or add stray bytes, so a reply is known by its form and its CRC.
    /// </summary>
    public static ModbusReply? FindReply(byte[] request, ReadOnlySpan<byte> heard)
    {
        bool isRead = request[1] == ReadRegisters;
        byte[] head = isRead ? [request[0], ReadRegisters, (byte)(2 * request[5])] : request[..6];
        for (; !heard.IsEmpty; heard = heard[1..])
        {
            if (heard.StartsWith(head) && Frame(heard, isRead ? 5 + head[2] : 8) is { } reply)
            {
                return new([.. reply[head.Length..^2].Chunk(2).Select(pair => (ushort)((pair[0] << 8) | pair[1]))]);
            }

            if (
                heard.StartsWith([request[0], (byte)(request[1] | Refused)])
                && Frame(heard, 5) is [_, _, not 0 and var code, ..]
            )
            {
                return new([], code);
            }
        }

        return null;
    }

    private static byte[]? Frame(ReadOnlySpan<byte> heard, int length) =>
        heard.Length >= length && Crc(heard[..length]) == 0 ? heard[..length].ToArray() : null;

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Sealed(byte[] body) => [.. body, (byte)Crc(body), (byte)(Crc(body) >> 8)];

    private static int Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte each in bytes)
        {
            crc ^= each;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return crc;
    }
}
