using System.Diagnostics;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Dynamixel;

/// <summary>
/// Talks to the servos on a thread of its own, so that nobody waits for the bus. It sends each new goal, and reads one
/// servo in between: each of the hand's in turn, since a finger must stop soon, and then one's health. After a failure it sends nothing more, since the servos may come back elsewhere.
/// </summary>
internal sealed class DynamixelLink : IDisposable
{
    /// <summary>Of a joint's travel. A servo that is found further beyond it is not the one that the config describes.</summary>
    private const float MostBeyond = 0.1f;

    /// <summary>Of a joint's travel. A blocked finger's goal comes back to this far from it, which keeps a grip and spares the servo.</summary>
    private const double MostBlockedLead = 0.08;
    private const int StillCounts = 2;

    /// <summary>Less than <see cref="ServoBus.WatchdogTime"/>, after which a servo would ignore its goals without a word.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);

    private readonly Lock _lock = new();
    private readonly AutoResetEvent _wake = new(false);
    private readonly string _path;
    private readonly IReadOnlyList<BusServo> _servos;
    private readonly ServoBus _bus;
    private readonly Thread _thread;
    private readonly string?[] _notices;
    private readonly (ServoStrain Strain, TimeSpan At, bool IsStill)[] _strains;
    private int?[] _goals;
    private long _heardAt;
    private IOException? _failure;
    private volatile bool _closing;

    /// <summary>Has every servo hold where it is.</summary>
    /// <exception cref="IOException">One cannot be reached, or is not as the config says.</exception>
    public DynamixelLink(string path, DynamixelWiring wiring)
    {
        (_path, _servos, _bus) = (path, wiring.Servos, new(path, wiring));
        (_goals, _notices) = (new int?[_servos.Count], new string?[_servos.Count]);
        _strains = [.. _servos.Select(_ => (default(ServoStrain), Uptime.Now - JointFeedback.Never, false))];
        try
        {
            Found = [.. _servos.Select(servo => Find(path, _bus, servo))];
            BusServo[] watched = [.. _servos.Where(TakeHold)];
            Array.ForEach(watched, _bus.StartWatchdog);
        }
        catch (IOException)
        {
            _bus.Dispose();
            throw;
        }

        _heardAt = Stopwatch.GetTimestamp();
        _thread = new Thread(Converse) { Name = "dynamixel", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Each servo's position when the link was made.</summary>
    public float[] Found { get; }

    public string? Notice => string.Join("; ", _notices.OfType<string>()) is [_, ..] all ? all : null;

    /// <summary>Where a servo is, without changing anything.</summary>
    /// <exception cref="IOException">It cannot be used as the config says.</exception>
    public static float Find(string path, ServoBus bus, BusServo servo)
    {
        bus.RequirePositionMode(servo);
        int count = bus.CountOf(servo);
        return servo.PositionOf(count) is >= -MostBeyond and <= 1 + MostBeyond and float position
            ? Math.Clamp(position, 0, 1)
            : throw new IOException(
                $"{path}: {servo.Name} is at {count}, outside its travel of {servo.MinCount} to {servo.MaxCount}; move it there by hand, or correct min_count and max_count"
            );
    }

    /// <param name="goals">For each servo; null leaves it as it was found.</param>
    /// <exception cref="IOException">The servos have been lost.</exception>
    public void Send(int?[] goals)
    {
        lock (_lock)
        {
            _goals = Failure() is { } failure ? throw failure : [.. goals.Select(Spared)];
        }

        _wake.Set();
    }

    /// <inheritdoc cref="Control.IActuator.Feel"/>
    public Feedback Feel()
    {
        lock (_lock)
        {
            return Feedback.Of(
                _servos.Zip(_strains, (servo, read) => (servo.Joint, read.Strain.Tell(servo, Uptime.Now - read.At)))
            );
        }
    }

    /// <summary>Only falls silent, and the servos go on holding.</summary>
    public void Dispose()
    {
        _closing = true;
        _wake.Set();
        _thread.Join();
        _bus.Dispose();
        _wake.Dispose();
    }

    private int? Spared(int? goal, int at)
    {
        (BusServo servo, int count) = (_servos[at], _strains[at].Strain.Count);
        int lead = (int)(MostBlockedLead * Math.Abs(servo.MaxCount - servo.MinCount));
        return goal is { } wanted && _strains[at].IsStill && JointSet.FingeredHand.Has(servo.Joint)
            ? Math.Clamp(wanted, count - lead, count + lead)
            : goal;
    }

    /// <summary>Returns whether it has a watchdog.</summary>
    private bool TakeHold(BusServo servo)
    {
        (bool hasWatchdog, ServoHealth health) = (_bus.ClearWatchdog(servo), _bus.HealthOf(servo));

        // One that holds already keeps its goal: under a load it lies a little below that, and would sink at every start.
        if (health is { IsPowered: false, Fault: null })
        {
            _bus.SetGoal(servo, _bus.CountOf(servo));
            _bus.SetTorque(servo, isOn: true);
        }

        return hasWatchdog;
    }

    private void Converse()
    {
        int?[] sent = _goals;
        int[] fingers =
        [
            .. Enumerable.Range(0, _servos.Count).Where(at => JointSet.FingeredHand.Has(_servos[at].Joint)),
        ];
        int share = fingers.Length + 1;
        try
        {
            for (
                int turn = 0;
                !_closing && Goals() is { } goals;
                turn = (turn + 1) % (share * _servos.Count), _wake.WaitOne(Period)
            )
            {
                // No reply tells of a lost one, so they are all sent again once in a round.
                if (
                    (turn % (fingers.Length > 0 ? share : _servos.Count) == 0 || !goals.SequenceEqual(sent))
                    && goals.Any(goal => goal is not null)
                )
                {
                    _bus.Send(
                        _servos
                            .Zip(sent = goals)
                            .Where(each => each.Second is not null)
                            .Select(each => (each.First, each.Second!.Value))
                    );
                }

                if (turn % share == 0)
                {
                    Examine(turn / share);
                }
                else
                {
                    int finger = fingers[(turn % share) - 1];
                    Note(finger, _bus.StrainOf(_servos[finger]));
                }
            }
        }
        catch (IOException error)
        {
            lock (_lock)
            {
                _failure ??= error;
            }
        }
    }

    /// <summary>A servo that has shut itself down is only told of, so that the hand can still be opened.</summary>
    private void Examine(int turn)
    {
        ServoHealth health = _bus.HealthOf(_servos[turn]);
        _notices[turn] = health is { IsPowered: false, Fault: null }
            ? throw new IOException($"{_path}: {_servos[turn].Name} has restarted; check its supply")
            : health.NoticeOf(_servos[turn]);
        Note(turn, health.Strain);
    }

    private void Note(int servo, ServoStrain strain)
    {
        lock (_lock)
        {
            _strains[servo] = (
                strain,
                Uptime.Now,
                Math.Abs(strain.Count - _strains[servo].Strain.Count) <= StillCounts
            );
            _heardAt = Failure() is null ? Stopwatch.GetTimestamp() : _heardAt;
        }
    }

    private int?[]? Goals()
    {
        lock (_lock)
        {
            return Failure() is null ? _goals : null;
        }
    }

    private IOException? Failure() =>
        _failure ??=
            Stopwatch.GetElapsedTime(_heardAt) > Patience
                ? new($"{_path}: the servos stopped answering; check their power and cable")
                : null;
}
