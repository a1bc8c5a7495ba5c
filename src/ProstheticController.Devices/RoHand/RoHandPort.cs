using System.Diagnostics;
using ProstheticController.Devices.Hands;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Devices.RoHand;

/// <summary>A ROHand's registers, over RS-485. It knows only those that mean the same in both of the hand's generations.</summary>
internal sealed class RoHandPort(string path, byte node) : IDisposable
{
    /// <summary>States are read this many at a time, so that a late reply can never pass for the six positions.</summary>
    public const int StatesAtOnce = 3;

    private const int Baud = 115_200;
    private const int RefusalDetail = 1006;
    private const int SelfTestLevel = 1008;
    private const int States = 1085;
    private const int Targets = 1135;
    private const int Positions = 1145;
    private const int DeviceFailure = 4;
    private const int StartingUp = 1;
    private const int Stuck = 4;
    private const string SelfTestRemedy = "set register 1008 to 1 with the maker's tool, with the hand off the wearer";

    /// <summary>The hand takes about 60 commands a second.</summary>
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(17);
    private static readonly TimeSpan ReplyTime = TimeSpan.FromMilliseconds(60);

    /// <summary>In the order of the registers: which motor of a pose each is, and the angle that its whole range stands for.</summary>
    private static readonly (int Motor, double Degrees)[] Joints =
    [
        (4, 75),
        (0, 90),
        (1, 90),
        (2, 90),
        (3, 90),
        (Pose.Rotator, -90),
    ];

    private readonly SerialLink _link = new(path, Baud);
    private readonly byte[] _buffer = new byte[512];
    private long _askedAt;
    private bool _wasStuck;

    /// <summary>In the order of the registers.</summary>
    public static string[] JointNames { get; } =
    ["thumb", "index finger", "middle finger", "ring finger", "little finger", "thumb's turn"];

    /// <summary>Why the latest target that was answered was not taken; null if it was.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Null if it does not answer in time.</summary>
    /// <exception cref="IOException">The port is lost, or the hand refuses.</exception>
    public Pose? ReadPose() =>
        Ask(Modbus.Read(node, Positions, Joints.Length)) is [_, ..] counts
            ? Pose.From(motor =>
                Joints
                    .Zip(counts)
                    .Where(joint => joint.First.Motor == motor)
                    .Sum(joint => joint.First.Degrees * joint.Second / ushort.MaxValue)
            )
            : null;

    /// <inheritdoc cref="ReadPose"/>
    public ushort[]? ReadStates(int firstJoint) => Ask(Modbus.Read(node, States + firstJoint, StatesAtOnce));

    /// <summary>Returns whether it was taken. If not, it is worth sending again.</summary>
    /// <exception cref="IOException">The port is lost, or the hand refuses for another reason than a stuck motor.</exception>
    public bool Send(Pose pose)
    {
        ushort[] counts =
        [
            .. Joints.Select(joint =>
                (ushort)Math.Round(ushort.MaxValue * Math.Clamp(pose[joint.Motor] / joint.Degrees, 0, 1))
            ),
        ];
        bool isTaken = Ask(Modbus.Write(node, Targets, counts)) is not null;
        Refusal =
            isTaken ? null
            : _wasStuck ? $"{path}: the hand refuses its targets, as a motor is stuck"
            : Refusal;
        return isTaken;
    }

    /// <summary>Null unless the hand says that it does not test itself. We never start the test, since that moves the fingers.</summary>
    public string? FindSelfTestOff() =>
        Exchange(Modbus.Read(node, SelfTestLevel, 1))?.Values is [0]
            ? $"{path}: the hand's self-test is switched off, so it takes no command after it is switched on; {SelfTestRemedy}"
            : null;

    /// <summary>Where the fingers stand still.</summary>
    /// <exception cref="IOException">The hand does not answer, or is moving by itself.</exception>
    public Pose FindPose()
    {
        const int Tries = 8;
        const double StillDegrees = 0.2;
        Pose? before = null;
        for (int tries = 0; tries < Tries; tries++)
        {
            Pose? now = ReadPose();
            if (now is { } found && before?.DistanceTo(found) <= StillDegrees)
            {
                return found;
            }

            before = now ?? before;
        }

        throw new IOException(
            before is null
                ? $"{path}: the hand does not answer as node {node}; check its power, that A and B are not swapped, and that it is set to Modbus"
                : $"{path}: the hand is moving by itself; let its self-test end, and stop whatever else controls it"
        );
    }

    public void Dispose() => _link.Dispose();

    /// <summary>Null if it did not comply. A stuck motor does not end the link, since it must still be told to let go.</summary>
    private ushort[]? Ask(byte[] request)
    {
        ModbusReply? reply = Exchange(request);
        int? detail =
            reply?.Exception == DeviceFailure && Exchange(Modbus.Read(node, RefusalDetail, 1))?.Values is [var code]
                ? code
                : null;
        _wasStuck = detail == Stuck;
        return reply is null || _wasStuck ? null
            : reply.Exception == 0 ? reply.Values
            : throw new IOException(
                detail switch
                {
                    StartingUp => FindSelfTestOff()
                        ?? $"{path}: the hand is starting up; wait for its self-test to end, or if none begins, {SelfTestRemedy}",
                    2 => $"{path}: the hand needs its own calibration; run that with the maker's tool",
                    _ =>
                        $"{path}: the hand refuses a request (exception {reply.Exception}{(detail is null ? "" : $", detail {detail}")}); switch it off and on",
                }
            );
    }

    private ModbusReply? Exchange(byte[] request)
    {
        if (Pace - Stopwatch.GetElapsedTime(_askedAt) is { Ticks: > 0 } early)
        {
            Thread.Sleep(early);
        }

        _link.Write(request);
        _askedAt = Stopwatch.GetTimestamp();
        List<byte> heard = [];
        ModbusReply? reply = null;
        while (reply is null && Stopwatch.GetElapsedTime(_askedAt) < ReplyTime)
        {
            heard.AddRange(_buffer.AsSpan(0, _link.Read(_buffer, ReplyTime)));
            reply = Modbus.FindReply(request, [.. heard]);
        }

        return reply;
    }
}
