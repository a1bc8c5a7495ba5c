using ProstheticController.Devices.Hands;
using ProstheticController.Safety;

namespace ProstheticController.Devices.RoHand;

/// <summary>
/// What is said to a ROHand, one exchange at a time: any new speeds and targets, and in between what it feels. After a
/// failure it sends nothing more, since the hand may come back with its fingers elsewhere.
/// </summary>
internal sealed class RoHandTalk
{
    /// <summary>The quick readings come every round, and one of the slow ones in so many rounds.</summary>
    private const int RoundsPerSlow = 3;

    /// <summary>Lets one reply go missing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    private readonly Lock _lock = new();
    private readonly RoHandPort _port;
    private readonly HandSense _sense;
    private readonly Func<TimeSpan> _clock;
    private readonly ushort[] _states = new ushort[Pose.Motors];
    private readonly bool _hasTouch;
    private double[] _currentsA = [];
    private (Pose Pose, int Stalled)? _present;
    private RoHandAim? _aim;
    private TimeSpan _heardAt;
    private IOException? _failure;
    private volatile string? _notice;

    /// <exception cref="IOException">The hand cannot be reached, or is not standing still.</exception>
    public RoHandTalk(RoHandPort port, HandSense sense, Func<TimeSpan> clock)
    {
        (_port, _sense, _clock, Found) = (port, sense, clock, port.FindPose());
        (_hasTouch, _heardAt) = (port.HasTouch(), clock());
    }

    public Pose Found { get; }

    public string? Notice => _notice;

    /// <summary>Is told why a target was refused, and null when one is taken.</summary>
    public Action<string?>? Answered { get; init; }

    /// <summary>Names the fingers whose states tell of trouble; null if none does.</summary>
    public static string? NoticeOf(ushort[] states)
    {
        string? Those(int state, string what) =>
            RoHandPort.JointNames.Where((_, joint) => states[joint] == state).ToArray() is [_, ..] names
                ? $"{what}: {string.Join(", ", names)}"
                : null;
        return
            new[]
            {
                Those(RoHandPort.StuckState, "stuck"),
                Those(RoHandPort.OverCurrentState, "stopped at its current limit"),
            }
                .OfType<string>()
                .ToArray()
                is [_, ..] troubles
            ? $"{string.Join("; ", troubles)}; that is usual while gripping, and otherwise open the hand"
            : null;
    }

    /// <summary>From another thread than the exchanges.</summary>
    /// <exception cref="IOException">The hand has been lost.</exception>
    public void Follow(in Command command)
    {
        lock (_lock)
        {
            _aim = Failure() is { } failure ? throw failure : _aim ?? new(Found, command);
            (Pose present, int stalled) = _present ?? (Found, 0);
            _aim.Follow(command, present, stalled);
        }
    }

    /// <summary>Makes one exchange for each item that is taken, until the hand is lost.</summary>
    public IEnumerable<bool> Exchanges()
    {
        using IEnumerator<bool> exchanges = Rounds().GetEnumerator();
        while (Succeeds(exchanges))
        {
            yield return true;
        }

        _notice = null;
    }

    private bool Succeeds(IEnumerator<bool> exchanges)
    {
        try
        {
            return Aimed() is not null && exchanges.MoveNext();
        }
        catch (IOException error)
        {
            lock (_lock)
            {
                _failure ??= error;
            }

            return false;
        }
    }

    private IEnumerable<bool> Rounds()
    {
        // Until the wearer moves it, the hand keeps its own target, and so its grasp, unless a finger is stalled on that.
        (Pose? targets, Pose speeds) = (null, default(Pose));
        for (int round = 0; ; round++)
        {
            if (Aimed() is { } aimed && aimed.Speeds != speeds)
            {
                speeds = _port.SendSpeeds(aimed.Speeds) ? aimed.Speeds : speeds;
                yield return true;
            }

            bool isTaken = true;
            if (
                Aimed() is { } next
                && (next.Targets != (targets ?? Found) || (targets is null && _present?.Stalled > 0))
            )
            {
                targets = (isTaken = _port.Send(next.Targets)) ? next.Targets : targets;
                Answered?.Invoke(_port.Refusal is { } refusal ? $"{refusal}; open the hand, or free the finger" : null);
                yield return true;
            }

            // The force is read after the position, so that a closing finger never seems to press less than it did there.
            (Pose? present, TimeSpan readAt) = (_port.ReadPose(), _clock());
            yield return true;
            double[]? forcesN = _hasTouch ? _port.ReadForces() : null;
            bool isWhole = _hasTouch ? forcesN is not null : ReadStates(0);
            lock (_lock)
            {
                // A hand that reports but takes no target is lost too, as the gate's positions would run on without it.
                _heardAt = present is not null && isTaken ? readAt : _heardAt;
                if (present is { } pose && isWhole)
                {
                    _sense.Take(new(pose, RoHandPort.StalledIn(_states), _currentsA, forcesN), readAt);
                    _present = _sense.Present;
                }
            }

            yield return true;
            if (round % RoundsPerSlow == 0)
            {
                ReadSlow(round / RoundsPerSlow);
                yield return true;
            }
        }
    }

    private void ReadSlow(int turn)
    {
        if (turn % 4 == 0)
        {
            _currentsA = _port.ReadCurrents() ?? _currentsA;
        }
        else
        {
            ReadStates(turn % 4 == 2 || !_hasTouch ? RoHandPort.Digits : 0);
        }
    }

    private bool ReadStates(int first)
    {
        ushort[]? states = _port.ReadStates(first);
        states?.CopyTo(_states, first);
        _notice = NoticeOf(_states);
        return states is not null;
    }

    /// <summary>Null once the hand has been lost.</summary>
    private (Pose Targets, Pose Speeds)? Aimed()
    {
        lock (_lock)
        {
            return Failure() is null ? (_aim?.Targets ?? Found, _aim?.Speeds ?? default) : null;
        }
    }

    private IOException? Failure() => _failure ??= _clock() - _heardAt > Patience ? _port.Silence() : null;
}
