using System.Diagnostics;
using ProstheticController.Simulation.Emulators.Bluetooth;

namespace ProstheticController.Simulation.Emulators.GForce;

/// <summary>A gForcePro+'s firmware. It shares no code with the driver, so that each checks the other.</summary>
internal sealed class EmulatedArmband(string address, EmulatorOptions options, ArmbandQuirks quirks) : IPeripheral
{
    private const int Commands = 0;
    private const int Data = 1;
    private const byte Success = 0x00;
    private const byte Unsupported = 0x01;
    private const byte BadParameter = 0x02;
    private const byte AccelerationFlag = 0x01;
    private const byte EmgFlag = 0x80;
    private const byte AccelerationType = 0x01;
    private const byte EmgType = 0x08;
    private const int BatchBytes = 128;
    private const int AccelerationRateHz = 50;

    /// <summary>A forearm held a little below level: −0.25, 0 and 0.97 g, in 65536ths.</summary>
    private static readonly byte[] Gravity = [0x00, 0xC0, 0xFF, 0xFF, 0, 0, 0, 0, 0x00, 0xF8, 0x00, 0x00];

    private readonly ArmbandConverter _converter = new(options.Emg);
    private readonly int _rateHz = (int)options.Emg.Layout.RateHz;
    private readonly byte[] _counters = new byte[EmgType + 1];
    private byte _bits = 8;
    private byte _flags;
    private bool _countsPackets;
    private long? _startedAt;
    private long _framesSent;
    private long _accelerationsSent;
    private long _notifications;

    public string Address => address;

    public string Name => $"{quirks.Name}({address[^5..^3]}{address[^2..]})";

    public string AdvertisedService => "0000ffd0-0000-1000-8000-00805f9b34fb";

    public (string Uuid, string[] Flags)[] Characteristics { get; } =
    [
        ("f000ffe1-0451-4000-b000-000000000000", ["write", "notify"]),
        ("f000ffe2-0451-4000-b000-000000000000", ["notify"]),
    ];

    public bool IsInRange { get; set; } = true;

    public TimeSpan? AskedInterval => quirks.AskedInterval;

    public byte BatteryPercent { get; set; } = 85;

    public void Say(string news) => options.Log?.Invoke($"{address}: {news}");

    public IEnumerable<(int, byte[])> Write(int characteristic, byte[] value) =>
        Answer(value).Select(reply => (Commands, reply));

    public IEnumerable<(int, byte[])> TakeData(IReadOnlySet<int> notifying) =>
        notifying.Contains(Data) ? TakeData().Select(packet => (Data, packet)) : [];

    private IEnumerable<byte[]> Answer(byte[] request)
    {
        if (request is [] || quirks.Ignores(request))
        {
            return [];
        }

        byte[] result = quirks.Refuses(request) is { } status ? [status] : CarryOut(request);
        return Split([result[0], request[0], .. result[1..]]);
    }

    /// <summary>Returns the data notifications that have fallen due. Sampling starts at the first call.</summary>
    private List<byte[]> TakeData()
    {
        List<byte[]> packets = [];
        long frames = options.Emg.FramesSince(_startedAt ??= Stopwatch.GetTimestamp());
        int batchFrames = BatchBytes / ArmbandConverter.Channels / (_bits == 8 ? 1 : 2);
        for (; (_flags & EmgFlag) != 0 && _framesSent + batchFrames <= frames; _framesSent += batchFrames)
        {
            // A packet that a recording has lost still takes its number.
            byte[] header = NextHeader(EmgType);
            if (_converter.Sample(batchFrames, _bits) is { } samples)
            {
                packets.Add([.. header, .. samples]);
            }
        }

        long accelerations = (_flags & AccelerationFlag) == 0 ? 0 : frames * AccelerationRateHz / _rateHz;
        for (; _accelerationsSent < accelerations; _accelerationsSent++)
        {
            packets.Add([.. NextHeader(AccelerationType), .. Gravity]);
        }

        return [.. packets.SelectMany(Split).Where(_ => !quirks.Loses(_notifications++))];
    }

    public void Reset() => (_flags, _countsPackets) = (0, false);

    /// <summary>Returns the status, and then the payload.</summary>
    private byte[] CarryOut(byte[] request) =>
        request switch
        {
            [0x03] => [Success, .. System.Text.Encoding.ASCII.GetBytes(quirks.Model)],
            [0x08] => [Success, BatteryPercent],
            [0x24, <= 1 and var runs] => [SetMotor(runs == 1)],
            [0x26, <= 1 and var on] => [SetCounting(on == 1)],
            [0x3F, var low, var high, 0xFF, 0x00, BatchBytes, var bits] => [SetFormat(low + (256 * high), bits)],
            [0x46] => [Success, (byte)_rateHz, (byte)(_rateHz / 256), 0xFF, 0x00, BatchBytes, _bits],
            [0x4F, var flags, 0, 0, 0] when (flags & ~(EmgFlag | AccelerationFlag)) == 0 => [Switch(flags)],
            [0x08 or 0x26 or 0x3F or 0x46 or 0x4F, ..] => [BadParameter],
            _ => [Unsupported],
        };

    /// <summary>It runs on when the link is lost, which is the worst that a real one could do.</summary>
    private byte SetMotor(bool runs)
    {
        Say(runs ? "motor on" : "motor off");
        return Success;
    }

    private byte SetCounting(bool on)
    {
        _countsPackets = on;
        return Success;
    }

    private byte SetFormat(int rateHz, byte bits)
    {
        if (rateHz != _rateHz)
        {
            Say($"refused {rateHz} Hz, because its signal is at {_rateHz} Hz; give --rate {rateHz}");
            return BadParameter;
        }

        if ((bits, rateHz) is not ((8, _) or (12, <= 500)))
        {
            return BadParameter;
        }

        _bits = quirks.IsStuckAt8Bits ? (byte)8 : bits;
        return Success;
    }

    private byte Switch(byte flags)
    {
        (_flags, _startedAt, _framesSent, _accelerationsSent) = (flags, null, 0, 0);
        Say((flags & EmgFlag) == 0 ? "idle" : $"sending {_bits} bits at {_rateHz} Hz");
        return Success;
    }

    private byte[] NextHeader(byte type) => _countsPackets ? [(byte)(0x80 | type), _counters[type]++] : [type];

    private IEnumerable<byte[]> Split(byte[] packet)
    {
        int room = quirks.Mtu - 3;
        if (packet.Length <= room)
        {
            return [packet];
        }

        byte[][] pieces = [.. packet.Chunk(room - 2)];
        return pieces.Select(byte[] (piece, index) => [0xFF, (byte)(pieces.Length - 1 - index), .. piece]);
    }
}
