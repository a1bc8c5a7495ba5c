namespace ProstheticController.Simulation.Emulators.Dynamixel;

/// <summary>One MX servo with the control table of either firmware, as the maker's manual describes it. Any thread may use it.</summary>
internal sealed class EmulatedServo(int count)
{
    public const int Overload = 1 << 5;
    public const int Overheated = 1 << 2;

    // Errors of Protocol 2.0.
    private const byte RangeError = 4;
    private const byte AccessError = 7;

    private const double CountsPerTurn = 4096;
    private const double UnlimitedRpm = 60;

    // Made up.
    private const double LoadPerCount = 6;
    private const double MostLoad = 1023;
    private const double StalledCelsiusPerS = 0.5;
    private const int ShutDownCelsius = 70;

    private readonly Lock _lock = new();
    private double _celsius = 35;
    private double _position = count;
    private double _goal = count;
    private double _rpm;
    private int _watchdog;
    private double _silentMs;

    public int Position => (int)Math.Round(_position);

    public int Goal => (int)_goal;

    public bool HasTorque { get; private set; }

    /// <summary>The bits of whatever has shut it down.</summary>
    public int Faults { get; private set; }

    /// <summary>It rises under load, and at 70 the servo shuts down.</summary>
    public int Celsius
    {
        get => (int)_celsius;
        set => _celsius = value;
    }

    /// <summary>Where something rigid stops its count from rising.</summary>
    public int Obstacle { get; set; } = int.MaxValue;

    /// <summary>In counts. It grows with how far the goal lies inside the obstacle.</summary>
    public int Load =>
        HasTorque && _position >= Obstacle ? (int)Math.Clamp(LoadPerCount * (_goal - _position), 0, MostLoad) : 0;

    /// <summary>Firmware before version 38 has none.</summary>
    public bool HasWatchdog { get; init; } = true;

    public bool IsWheel { get; init; }

    public bool HasTimedOut => _watchdog < 0;

    public void ShutDown(int faults)
    {
        lock (_lock)
        {
            (Faults, HasTorque) = (faults, false);
        }
    }

    /// <summary>As after a dip of its supply, during which the arm has sagged.</summary>
    public void Restart(int at)
    {
        lock (_lock)
        {
            (_position, _goal, _rpm, _watchdog, Faults, HasTorque) = (at, at, 0, 0, 0, false);
        }
    }

    public void Advance(TimeSpan time)
    {
        lock (_lock)
        {
            _silentMs += time.TotalMilliseconds;
            if (HasTorque && _watchdog > 0 && _silentMs > 20 * _watchdog)
            {
                (_watchdog, _goal) = (-1, _position);
            }

            double reach = HasTorque ? (_rpm == 0 ? UnlimitedRpm : _rpm) * CountsPerTurn * time.TotalMinutes : 0;
            _position += Math.Clamp(Math.Min(_goal, Obstacle) - _position, -reach, reach);
            _celsius += StalledCelsiusPerS * Math.Pow(Load / MostLoad, 2) * time.TotalSeconds;
            (Faults, HasTorque) = _celsius >= ShutDownCelsius ? (Faults | Overheated, false) : (Faults, HasTorque);
        }
    }

    /// <summary>Any instruction on the bus feeds the watchdog.</summary>
    public void Hear() => _silentMs = 0;

    public byte[] Read(bool isFirst, int address, int length)
    {
        lock (_lock)
        {
            (int At, int Size, int Value)[] registers = isFirst
                ?
                [
                    (8, 2, IsWheel ? 0 : 4095),
                    (24, 1, HasTorque ? 1 : 0),
                    (30, 2, (int)_goal),
                    (34, 2, Faults == 0 ? 1023 : 0),
                    (36, 2, Position),
                    (40, 2, Load),
                    (43, 1, Celsius),
                ]
                :
                [
                    (11, 1, IsWheel ? 1 : 3),
                    (64, 1, HasTorque ? 1 : 0),
                    (70, 1, Faults),
                    (98, 1, _watchdog),
                    (116, 4, (int)_goal),
                    (126, 2, Load),
                    (132, 4, Position),
                    (146, 1, Celsius),
                ];
            byte[] table = new byte[address + length + 256];
            foreach ((int at, int size, int value) in registers)
            {
                BitConverter.GetBytes(value).AsSpan(0, size).CopyTo(table.AsSpan(at));
            }

            return table[address..(address + length)];
        }
    }

    /// <summary>Returns the error of Protocol 2.0, or 0.</summary>
    public byte Write(bool isFirst, int address, byte[] data)
    {
        int? Written(int at, int size) =>
            at >= address && at + size <= address + data.Length
                ? data.Skip(at - address).Take(size).Select((each, place) => each << (8 * place)).Sum()
                : null;
        lock (_lock)
        {
            (int? torque, int? goal, int? speed, int? watchdog) = isFirst
                ? (Written(24, 1), Written(30, 2), Written(32, 2), null)
                : (Written(64, 1), Written(116, 4), Written(112, 4), Written(98, 1));
            if ((watchdog is not null && !HasWatchdog) || (goal is not null && HasTimedOut))
            {
                return goal is null ? AccessError : RangeError;
            }

            (_watchdog, _goal) = (watchdog ?? _watchdog, goal ?? _goal);
            _rpm = speed * (isFirst ? 0.114 : 0.229) ?? _rpm;

            // Under Protocol 1.0 a goal switches the torque on.
            HasTorque = Faults == 0 && (torque is { } flag ? flag == 1 : HasTorque || (isFirst && goal is not null));
            return 0;
        }
    }
}
