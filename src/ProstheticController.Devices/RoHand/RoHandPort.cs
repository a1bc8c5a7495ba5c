using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.RoHand;

/// <summary>A ROHand's registers. It writes only those that mean the same in both of the hand's generations.</summary>
/// <param name="exchange">As <see cref="ModbusLine.Exchange"/>.</param>
internal sealed class RoHandPort(string path, byte node, Func<byte[], ModbusReply?> exchange)
{
    /// <summary>All else is read for these or for the thumb's turn alone, so that a late reply can never pass for the six positions.</summary>
    public const int Digits = 5;

    public const int OverCurrentState = 3;
    public const int StuckState = 5;

    private const int Hardware = 1003;
    private const int RefusalDetail = 1006;
    private const int SelfTestLevel = 1008;
    private const int States = 1085;
    private const int Currents = 1105;
    private const int Speeds = 1125;
    private const int Targets = 1135;
    private const int Positions = 1145;

    /// <summary>Of the second generation. In the first, these registers are settings.</summary>
    private const int Forces = 1175;

    /// <summary>The hardware type of the AP001, the one model with force sensors.</summary>
    private const int WithTouch = 0x20;

    private const int DeviceFailure = 4;
    private const int StartingUp = 1;
    private const int Stuck = 4;
    private const string SelfTestRemedy = "set register 1008 to 1 with the maker's tool, with the hand off the wearer";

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

    private bool _wasStuck;

    /// <summary>In the order of the registers.</summary>
    public static string[] JointNames { get; } =
    ["thumb", "index finger", "middle finger", "ring finger", "little finger", "thumb's turn"];

    /// <summary>Why the latest target that was answered was not taken; null if it was.</summary>
    public string? Refusal { get; private set; }

    /// <summary>A bit for each motor of a pose whose state says that it cannot move.</summary>
    public static int StalledIn(ushort[] states) =>
        Joints.Zip(states).Sum(joint => joint.Second is OverCurrentState or StuckState ? 1 << joint.First.Motor : 0);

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
    public ushort[]? ReadStates(int firstJoint) =>
        Ask(Modbus.Read(node, States + firstJoint, firstJoint == 0 ? Digits : 1));

    /// <inheritdoc cref="ReadPose"/>
    public double[]? ReadCurrents() => ReadDigits(Currents);

    /// <inheritdoc cref="ReadPose"/>
    public double[]? ReadForces() => ReadDigits(Forces);

    /// <summary>A hand that does not tell its type is taken to have none.</summary>
    /// <exception cref="IOException">It does not answer.</exception>
    public bool HasTouch() =>
        (exchange(Modbus.Read(node, Hardware, 1)) ?? throw Silence()).Values is [var type] && type >> 8 == WithTouch;

    /// <summary>Returns whether they were taken.</summary>
    /// <param name="speeds">In degrees a second. 0 stands for the hand's fastest.</param>
    public bool SendSpeeds(Pose speeds)
    {
        Pose signed = Pose.From(motor =>
            (speeds[motor] == 0 ? double.PositiveInfinity : speeds[motor]) * (motor == Pose.Rotator ? -1 : 1)
        );
        return Ask(Modbus.Write(node, Speeds, CountsOf(signed))) is not null;
    }

    /// <summary>Returns whether it was taken. If not, it is worth sending again.</summary>
    /// <exception cref="IOException">The port is lost, or the hand refuses for another reason than a stuck motor.</exception>
    public bool Send(Pose pose)
    {
        bool isTaken = Ask(Modbus.Write(node, Targets, CountsOf(pose))) is not null;
        Refusal =
            isTaken ? null
            : _wasStuck ? $"{path}: the hand refuses its targets, as a motor is stuck"
            : Refusal;
        return isTaken;
    }

    /// <summary>Null unless the hand says that it does not test itself. We never start the test, since that moves the fingers.</summary>
    public string? FindSelfTestOff() =>
        exchange(Modbus.Read(node, SelfTestLevel, 1))?.Values is [0]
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

    public IOException Silence() => new(Refusal ?? $"{path}: the hand stopped answering; check its power and cable");

    private static ushort[] CountsOf(Pose pose) =>
        [
            .. Joints.Select(joint =>
                (ushort)Math.Round(ushort.MaxValue * Math.Clamp(pose[joint.Motor] / joint.Degrees, 0, 1))
            ),
        ];

    /// <summary>Thousandths for the digits, as whole units in the order of a pose.</summary>
    private double[]? ReadDigits(int register) =>
        Ask(Modbus.Read(node, register, Digits)) is { } counts
            ? [.. Joints.Zip(counts).OrderBy(joint => joint.First.Motor).Select(joint => joint.Second / 1000.0)]
            : null;

    /// <summary>Null if it did not comply. A stuck motor does not end the link, since it must still be told to let go.</summary>
    private ushort[]? Ask(byte[] request)
    {
        ModbusReply? reply = exchange(request);
        int? detail =
            reply?.Exception == DeviceFailure && exchange(Modbus.Read(node, RefusalDetail, 1))?.Values is [var code]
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
}
