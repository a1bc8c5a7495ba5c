using ProstheticController.Control.Movement;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Simulation.Emulators.RoHand;

/// <summary>A ROHand's registers and fingers. It shares no code with the driver, so that each checks the other.</summary>
/// <param name="start">Each joint's position: the thumb, the four fingers, and the thumb's turn.</param>
internal sealed class RoHandFirmware(int[] start, Action<string>? log)
{
    public const int Node = 2;

    private const int Hardware = 1003;
    private const int Detail = 1006;
    private const int SelfTestLevel = 1008;
    private const int StartingUp = 1;
    private const int Stuck = 4;
    private const int States = 1085;
    private const int Currents = 1105;
    private const int Speeds = 1125;
    private const int Targets = 1135;
    private const int Presents = 1145;
    private const int Forces = 1175;

    /// <summary>Each joint, and the counts that stand for its whole range in the controller.</summary>
    private static readonly (int Joint, double Counts)[] Joints =
    [
        .. ((string[])["thumb", "index", "middle", "ring", "little", "thumb_rotation"]).Select(name =>
            (Limb.Names.IndexOf(name), ushort.MaxValue / (name == "thumb" ? 0.75 : 0.9))
        ),
    ];

    private int _lastRefusal;

    public RoHandFinger[] Fingers { get; } = [.. start.Select(position => new RoHandFinger(position))];

    public int OwnNode { get; init; } = Node;

    public Palm Palm { get; init; } = new();

    /// <summary>It is an AP001, of the second generation and with force sensors. Otherwise it is an A001.</summary>
    public bool HasTouch { get; init; }

    public int TargetWrites { get; private set; }

    /// <summary>The detail of exception 04 with which it refuses every request; 0 for none.</summary>
    public int Refusal { get; set; }

    /// <summary>How many more writes of targets it refuses because a motor is stuck. It can still be read.</summary>
    public int StuckWrites { get; set; }

    /// <summary>At 0 it waits, once switched on, to be told to test itself.</summary>
    public int SelfTest { get; private set; } = 1;

    /// <summary>The maker does not say which registers can be read while it starts up.</summary>
    public bool TellsSelfTestEarly { get; set; }

    /// <summary>Every register that has been read or written.</summary>
    public HashSet<int> Touched { get; } = [];

    /// <param name="wasStarted">The maker's tool has told it to test itself since it was switched on.</param>
    public void SwitchSelfTestOff(bool wasStarted) => (SelfTest, Refusal) = (0, wasStarted ? 0 : StartingUp);

    /// <summary>Returns the reply, or null for a frame that is damaged or for another node.</summary>
    public byte[]? Answer(byte[] frame)
    {
        if (
            frame is not [byte node, byte function, _, _, _, _, ..]
            || node != OwnNode
            || !frame.SequenceEqual(WithCrc(frame[..^2]))
        )
        {
            return null;
        }

        int Word(int at) => (256 * frame[at]) + frame[at + 1];
        int[] registers = [.. Enumerable.Range(Word(2), Math.Min(Word(4), 125))];
        Touched.UnionWith(registers);
        byte[] Refuse(byte code) => WithCrc([node, (byte)(function + 0x80), code]);
        if (Refusal != 0 && registers is not [Detail] && !(TellsSelfTestEarly && registers is [SelfTestLevel]))
        {
            _lastRefusal = Refusal;
            return Refuse(4);
        }

        if (function == 3 && registers.All(register => Read(register) is not null))
        {
            return WithCrc([
                node,
                3,
                (byte)(2 * registers.Length),
                .. registers.Select(Read).SelectMany(value => new[] { (byte)(value!.Value / 256), (byte)value }),
            ]);
        }

        if (
            function != 16
            || registers.Any(register =>
                register is not ((>= Speeds and < Speeds + 6) or (>= Targets and < Targets + 6))
            )
            || frame.Length != 9 + (2 * registers.Length)
        )
        {
            return Refuse(2);
        }

        if (registers[0] < Targets)
        {
            Array.ForEach(registers, register =>
                Fingers[register - Speeds].Speed = Word(7 + (2 * (register - registers[0])))
            );
            return WithCrc(frame[..6]);
        }

        if (StuckWrites > 0)
        {
            (StuckWrites, _lastRefusal) = (StuckWrites - 1, Stuck);
            return Refuse(4);
        }

        foreach ((int at, int register) in registers.Index())
        {
            Fingers[register - Targets].Target = Word(7 + (2 * at));
        }

        if (TargetWrites++ == 0)
        {
            log?.Invoke("following its targets");
        }

        return WithCrc(frame[..6]);
    }

    /// <summary>It has no time-out.</summary>
    public void Advance(TimeSpan elapsed)
    {
        foreach ((int at, RoHandFinger finger) in Fingers.Index())
        {
            finger.Advance(
                elapsed,
                Joints[at].Counts * Palm.ReachOf(Joints[at].Joint, RoHandFinger.MostN),
                ForceOf(at)
            );
        }

        bool wasBroken = Palm.IsBroken;
        Palm.Press(Joints.Zip(Fingers, (joint, finger) => (joint.Joint, finger.Position / joint.Counts)));
        if (Palm.IsBroken && !wasBroken)
        {
            log?.Invoke(Palm.BrokenNews);
        }
    }

    private static byte[] WithCrc(byte[] body)
    {
        ushort crc = body.Aggregate(ushort.MaxValue, (sum, next) =>
            Enumerable
                .Range(0, 8)
                .Aggregate((ushort)(sum ^ next), (value, _) =>
                    (ushort)(value % 2 == 1 ? (value / 2) ^ 0xA001 : value / 2)
                )
        );
        return [.. body, (byte)(crc % 256), (byte)(crc / 256)];
    }

    private int? Read(int register) =>
        register switch
        {
            Detail => _lastRefusal,
            SelfTestLevel => SelfTest,
            Hardware => HasTouch ? 0x2001 : 0x1B01,
            >= States and < States + 6 => Fingers[register - States].State,
            >= Currents and < Currents + 6 => (int)(1000 * Fingers[register - Currents].CurrentA),
            >= Speeds and < Speeds + 6 => Fingers[register - Speeds].Speed,
            >= Targets and < Targets + 6 => Fingers[register - Targets].Target,
            >= Presents and < Presents + 6 => Fingers[register - Presents].Position,
            >= Forces and < Forces + 5 when HasTouch => (int)(1000 * ForceOf(register - Forces)),
            _ => null,
        };

    private double ForceOf(int at) => Palm.ForceAt(Joints[at].Joint, Fingers[at].Position / Joints[at].Counts);
}
