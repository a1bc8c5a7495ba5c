using System.Buffers.Binary;
using System.Diagnostics;
using ProstheticController.Control.Feeling;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Devices.Dynamixel;

/// <param name="Load">The size of its present current, or under Protocol 1.0 of its load, in counts.</param>
internal readonly record struct ServoStrain(int Count, int Load, int Celsius)
{
    // The lowest temperature at which a servo of these series shuts down by default is 70.
    private const int CoolCelsius = 30;
    private const int CutOffCelsius = 70;

    public JointFeedback Tell(BusServo servo, TimeSpan age) =>
        servo.Scale.Tell(Load * servo.AmpsPerCount, age) with
        {
            Position = servo.PositionOf(Count),
            Heat = Math.Max(0, (float)(Celsius - CoolCelsius) / (CutOffCelsius - CoolCelsius)),
        };
}

/// <param name="IsPowered">It has torque.</param>
/// <param name="Fault">Why it has shut itself down, or is about to; null if all is well.</param>
internal sealed record ServoHealth(bool IsPowered, string? Fault, ServoStrain Strain)
{
    /// <summary>Ten degrees before it may shut down.</summary>
    private const int HotCelsius = 60;

    public int Celsius => Strain.Celsius;

    /// <summary>What the wearer should know; null if nothing.</summary>
    public string? NoticeOf(BusServo servo) =>
        Fault is not null && !IsPowered
            ? $"{servo.Name} has let go because of {Fault}; support the arm, let it cool, and switch it off and on"
        : Fault is not null ? $"{servo.Name} reports {Fault}"
        : Celsius >= HotCelsius ? $"{servo.Name} is hot ({Celsius} °C), and may soon let go; put down what you hold"
        : null;
}

/// <summary>The registers of the MX and X series, under either protocol. One thread uses it at a time.</summary>
/// <exception cref="IOException">The port cannot be opened.</exception>
internal sealed class ServoBus(string path, DynamixelWiring wiring) : IDisposable
{
    /// <summary>A servo that hears nothing for this long stops where it is, and holds.</summary>
    public static readonly TimeSpan WatchdogTime = TimeSpan.FromMilliseconds(300);

    private const int Tries = 3;
    private const int WatchdogUnitMs = 20;

    // Of Protocol 2.0: the errors of a reply without its alert, and the one for a register that the servo lacks.
    private const int ErrorBits = 0x7F;
    private const int NoAccess = 7;

    /// <summary>Of Protocol 1.0: the errors that are about the request, and not the servo.</summary>
    private const int RefusalBits = 0b101_1010;

    /// <summary>Outlasts the 16 ms for which a USB adapter may keep a reply.</summary>
    private static readonly TimeSpan ReplyTime = TimeSpan.FromMilliseconds(40);

    private readonly SerialLink _link = new(path, wiring.Baud);
    private readonly Packets _packets = new(wiring.Protocol);
    private readonly byte[] _buffer = new byte[256];

    private bool IsFirst => wiring.Protocol == 1;

    private int TorqueAt => IsFirst ? 24 : 64;

    /// <exception cref="IOException">It does not answer, or refuses. So for every method.</exception>
    public int CountOf(BusServo servo) =>
        IsFirst
            ? BinaryPrimitives.ReadUInt16LittleEndian(Read(servo, 36, 2).Data)
            : BinaryPrimitives.ReadInt32LittleEndian(Read(servo, 132, 4).Data);

    public ServoHealth HealthOf(BusServo servo)
    {
        static string? Faults(int bits, params (int Bit, string Name)[] names) =>
            names.Where(each => (bits & (1 << each.Bit)) != 0).Select(each => each.Name).ToArray() is [_, ..] found
                ? string.Join(" and ", found)
                : null;
        (int, string)[] common = [(5, "overload"), (2, "heat"), (0, "a wrong supply voltage")];
        if (IsFirst)
        {
            // From torque on to temperature. A shutdown sets the limit on force to 0.
            (byte error, byte[] data) = Read(servo, 24, 20);
            bool isShutDown = data[10] == 0 && data[11] == 0;
            return new(
                data[0] != 0 && !isShutDown,
                Faults(error, common) ?? (isShutDown ? "overload" : null),
                StrainIn(data.AsSpan(12))
            );
        }

        // From torque on to the hardware's errors.
        byte[] state = Read(servo, 64, 7).Data;
        return new(
            state[0] != 0,
            Faults(state[6], [.. common, (3, "its encoder"), (4, "an electrical fault")]),
            StrainOf(servo)
        );
    }

    public ServoStrain StrainOf(BusServo servo) =>
        StrainIn(IsFirst ? Read(servo, 36, 8).Data : Read(servo, 126, 21).Data);

    /// <summary>A servo that turns like a wheel would take no notice of a goal, or of the ends of travel.</summary>
    public void RequirePositionMode(BusServo servo)
    {
        if (IsFirst ? Read(servo, 6, 4).Data.All(each => each == 0) : Read(servo, 11, 1).Data[0] is not (3 or 5))
        {
            throw new IOException(
                $"{path}: {servo.Name} is not in position mode; set that with the maker's Dynamixel Wizard"
            );
        }
    }

    /// <summary>Clears a watchdog that has run out, and leaves it off. Returns false if the servo has none.</summary>
    public bool ClearWatchdog(BusServo servo) =>
        !IsFirst && Ask(servo, _packets.Write(servo.Id, 98, [0]), 0, mayLack: true).Error != NoAccess;

    public void StartWatchdog(BusServo servo) =>
        Write(servo, 98, [(byte)(WatchdogTime.TotalMilliseconds / WatchdogUnitMs)]);

    public void SetTorque(BusServo servo, bool isOn) => Write(servo, TorqueAt, [(byte)(isOn ? 1 : 0)]);

    /// <summary>Unlike <see cref="Send"/>, it waits for the servo to take it.</summary>
    public void SetGoal(BusServo servo, int count) => Write(servo, IsFirst ? 30 : 112, GoalOf(count));

    public void Send(IEnumerable<(BusServo Servo, int Count)> goals) =>
        _link.Write(
            _packets.SyncWrite(IsFirst ? 30 : 112, [.. goals.Select(goal => (goal.Servo.Id, GoalOf(goal.Count)))])
        );

    public void Dispose() => _link.Dispose();

    private static byte[] Bytes(int value, int count) =>
        [.. Enumerable.Range(0, count).Select(at => (byte)(value >> (8 * at)))];

    /// <summary>From the position, or under Protocol 2.0 from the current, to the temperature. Bit 10 of a load is its direction.</summary>
    private ServoStrain StrainIn(ReadOnlySpan<byte> data) =>
        IsFirst
            ? new(
                BinaryPrimitives.ReadUInt16LittleEndian(data),
                BinaryPrimitives.ReadUInt16LittleEndian(data[4..]) & 0x3FF,
                data[^1]
            )
            : new(
                BinaryPrimitives.ReadInt32LittleEndian(data[6..]),
                Math.Abs((int)BinaryPrimitives.ReadInt16LittleEndian(data)),
                data[^1]
            );

    /// <summary>Each goal comes with its speed, since a servo that has restarted has none, which means no limit.</summary>
    private byte[] GoalOf(int count) =>
        IsFirst
            ? [.. Bytes(count, 2), .. Bytes((int)(wiring.MostRpm / 0.114), 2)]
            : [.. Bytes((int)(wiring.MostRpm / 0.229), 4), .. Bytes(count, 4)];

    private ServoReply Read(BusServo servo, int address, int length) =>
        Ask(servo, _packets.Read(servo.Id, address, length), length);

    private void Write(BusServo servo, int address, byte[] data) =>
        Ask(servo, _packets.Write(servo.Id, address, data), 0);

    private ServoReply Ask(BusServo servo, byte[] request, int length, bool mayLack = false)
    {
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            if (Exchange(servo.Id, request) is not { } reply)
            {
                continue;
            }

            int error = reply.Error & (IsFirst ? RefusalBits : ErrorBits);
            if (mayLack && error == NoAccess)
            {
                return reply with { Error = NoAccess };
            }

            if (error != 0)
            {
                throw new IOException(
                    $"{path}: {servo.Name} refuses a request (error {error}); check its limits with the maker's Dynamixel Wizard"
                );
            }

            if (reply.Data.Length == length)
            {
                return reply;
            }
        }

        throw new IOException(
            $"{path}: {servo.Name} does not answer; check its power and cable, and the config's id, baud and protocol"
        );
    }

    private ServoReply? Exchange(byte id, byte[] request)
    {
        _link.Write(request);
        (List<byte> heard, long askedAt, ServoReply? reply) = ([], Stopwatch.GetTimestamp(), null);
        while (reply is null && Stopwatch.GetElapsedTime(askedAt) < ReplyTime)
        {
            heard.AddRange(_buffer.AsSpan(0, _link.Read(_buffer, ReplyTime)));

            // Some adapters hear their own request, which under Protocol 1.0 would pass for a reply.
            int echo = heard.ToArray().AsSpan().IndexOf(request);
            reply = _packets.FindReply(id, [.. heard.Skip(echo < 0 ? 0 : echo + request.Length)]);
        }

        return reply;
    }
}
