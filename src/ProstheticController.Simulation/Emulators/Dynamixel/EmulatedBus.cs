namespace ProstheticController.Simulation.Emulators.Dynamixel;

/// <summary>Answers the packets of both protocols for some servos. It shares no code with the driver that it tests.</summary>
internal sealed class EmulatedBus(IReadOnlyDictionary<int, EmulatedServo> servos)
{
    private const int Ping = 0x01;
    private const int Read = 0x02;
    private const int Write = 0x03;
    private const int SyncWrite = 0x83;

    private static readonly ushort[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(top =>
                (ushort)
                    Enumerable.Range(0, 8).Aggregate(top << 8, (rest, _) => (rest << 1) ^ ((rest >> 15 & 1) * 0x18005))
            ),
    ];

    private readonly List<byte> _heard = [];

    public IReadOnlyDictionary<int, EmulatedServo> Servos => servos;

    /// <summary>Returns what the servos send back.</summary>
    public byte[] Take(ReadOnlySpan<byte> bytes)
    {
        _heard.AddRange(bytes);
        List<byte> replies = [];
        while (_heard.Count >= (_heard is [_, _, 0xFD, 0, ..] ? 7 : 6))
        {
            bool isFirst = _heard is not [_, _, 0xFD, 0, ..];
            int size = isFirst ? 4 + _heard[3] : 7 + _heard[5] + (256 * _heard[6]);
            bool begins = _heard is [0xFF, 0xFF, not 0xFF, ..] && size is >= 6 and < 512;
            if (begins && _heard.Count < size)
            {
                break;
            }

            byte[] packet = begins ? [.. _heard.Take(size)] : [];
            bool isSound = begins && packet.SequenceEqual(Sealed(isFirst, packet[..^(isFirst ? 1 : 2)]));
            replies.AddRange(
                !isSound ? []
                : isFirst ? Obey(true, packet[2], packet[4..^1])
                : Obey(false, packet[4], Unstuffed(packet[7..^2]))
            );
            _heard.RemoveRange(0, isSound ? size : 1);
        }

        return [.. replies];
    }

    private static byte[] Sealed(bool isFirst, byte[] body)
    {
        ushort crc = body.Aggregate((ushort)0, (sum, each) => (ushort)((sum << 8) ^ CrcTable[(sum >> 8) ^ each]));
        return isFirst
            ? [.. body, (byte)(255 - (body.Skip(2).Sum(each => each) % 256))]
            : [.. body, (byte)(crc % 256), (byte)(crc / 256)];
    }

    private static byte[] Unstuffed(byte[] bytes) => Replaced(bytes, "FF-FF-FD-FD", "FF-FF-FD");

    private static byte[] Replaced(byte[] bytes, string from, string to) =>
        Convert.FromHexString(
            BitConverter
                .ToString(bytes)
                .Replace(from, to, StringComparison.Ordinal)
                .Replace("-", "", StringComparison.Ordinal)
        );

    private static byte[] Reply(bool isFirst, int id, EmulatedServo servo, byte error, byte[] data)
    {
        if (isFirst)
        {
            return Sealed(true, [0xFF, 0xFF, (byte)id, (byte)(data.Length + 2), (byte)servo.Faults, .. data]);
        }

        byte[] stuffed = Replaced(
            [0x55, (byte)(error | (servo.Faults == 0 ? 0 : 0x80)), .. data],
            "FF-FF-FD",
            "FF-FF-FD-FD"
        );
        return Sealed(
            false,
            [0xFF, 0xFF, 0xFD, 0, (byte)id, (byte)(stuffed.Length + 2), (byte)((stuffed.Length + 2) / 256), .. stuffed]
        );
    }

    private byte[] Obey(bool isFirst, int id, byte[] order)
    {
        Array.ForEach([.. servos.Values], each => each.Hear());
        int width = isFirst ? 1 : 2;
        int Number(int place) =>
            order.Skip(1 + (place * width)).Take(width).Reverse().Aggregate(0, (sum, each) => (256 * sum) + each);
        if (order is [SyncWrite, ..])
        {
            foreach (byte[] part in order.Skip(1 + (2 * width)).Chunk(1 + Number(1)))
            {
                servos.GetValueOrDefault(part[0])?.Write(isFirst, Number(0), part[1..]);
            }
        }

        return !servos.TryGetValue(id, out EmulatedServo? servo) ? []
            : order is [Read, ..] ? Reply(isFirst, id, servo, 0, servo.Read(isFirst, Number(0), Number(1)))
            : order is [Write, ..]
                ? Reply(isFirst, id, servo, servo.Write(isFirst, Number(0), [.. order.Skip(1 + width)]), [])
            : order is [Ping] ? Reply(isFirst, id, servo, 0, isFirst ? [] : [0x37, 0x01, 38])
            : [];
    }
}
