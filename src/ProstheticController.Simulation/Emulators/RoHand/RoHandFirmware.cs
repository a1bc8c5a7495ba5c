namespace ProstheticController.Simulation.Emulators.RoHand;

/// <summary>A ROHand's registers and fingers. It shares no code with the driver, so that each checks the other.</summary>
/// <param name="start">Each joint's position: the thumb, the four fingers, and the thumb's turn.</param>
internal sealed class RoHandFirmware(int[] start, Action<string>? log)
{
    private const int Node = 2;
    private const int Detail = 1006;
    private const int SelfTestLevel = 1008;
    private const int StartingUp = 1;
    private const int Stuck = 4;
    private const int States = 1085;
    private const int Targets = 1135;
    private const int Presents = 1145;

    private readonly double[] _positions = [.. start.Select(position => (double)position)];
    private bool _hasMoved;
    private int _lastRefusal;

    public int[] Target { get; } = [.. start];

    public int[] Positions => [.. _positions.Select(position => (int)Math.Round(position))];

    /// <summary>Where each joint meets something as it closes.</summary>
    public int[] Obstacles { get; } = [.. start.Select(_ => int.MaxValue)];

    public double CountsPerS { get; init; } = ushort.MaxValue;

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
        if (frame is not [Node, byte function, _, _, _, _, ..] || !frame.SequenceEqual(WithCrc(frame[..^2])))
        {
            return null;
        }

        int Word(int at) => (256 * frame[at]) + frame[at + 1];
        int[] registers = [.. Enumerable.Range(Word(2), Math.Min(Word(4), 125))];
        Touched.UnionWith(registers);
        byte[] Refuse(byte code) => WithCrc([Node, (byte)(function + 0x80), code]);
        if (Refusal != 0 && registers is not [Detail] && !(TellsSelfTestEarly && registers is [SelfTestLevel]))
        {
            _lastRefusal = Refusal;
            return Refuse(4);
        }

        if (function == 3 && registers.All(register => Read(register) is not null))
        {
            return WithCrc([
                Node,
                3,
                (byte)(2 * registers.Length),
                .. registers.Select(Read).SelectMany(value => new[] { (byte)(value!.Value / 256), (byte)value }),
            ]);
        }

        if (
            function != 16
            || registers.Any(register => register is < Targets or >= Targets + 6)
            || frame.Length != 9 + (2 * registers.Length)
        )
        {
            return Refuse(2);
        }

        if (StuckWrites > 0)
        {
            (StuckWrites, _lastRefusal) = (StuckWrites - 1, Stuck);
            return Refuse(4);
        }

        foreach ((int at, int register) in registers.Index())
        {
            Target[register - Targets] = Word(7 + (2 * at));
        }

        if (!_hasMoved)
        {
            log?.Invoke("following its targets");
        }

        _hasMoved = true;
        return WithCrc(frame[..6]);
    }

    /// <summary>It has no time-out.</summary>
    public void Advance(TimeSpan elapsed)
    {
        double reach = CountsPerS * elapsed.TotalSeconds;
        for (int joint = 0; joint < _positions.Length; joint++)
        {
            _positions[joint] += Math.Clamp(
                Math.Min(Target[joint], Obstacles[joint]) - _positions[joint],
                -reach,
                reach
            );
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
            >= States and < States + 6 => StateOf(register - States),
            >= Targets and < Targets + 6 => Target[register - Targets],
            >= Presents and < Presents + 6 => Positions[register - Presents],
            _ => null,
        };

    /// <summary>Opening, closing, arrived, or over its current.</summary>
    private int StateOf(int joint) =>
        Target[joint] < Positions[joint] ? 0
        : Target[joint] == Positions[joint] ? 2
        : Positions[joint] >= Obstacles[joint] ? 3
        : 1;
}
