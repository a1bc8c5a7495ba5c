using System.Diagnostics;
using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.RoHand;

/// <summary>
/// Talks to the hand on a thread of its own, so that nobody waits for the line. It sends each new target, and reads
/// the fingers in between. After a failure it sends nothing more, since the hand may come back with its fingers elsewhere.
/// </summary>
internal sealed class RoHandLink : IDisposable
{
    private const int RoundsPerStates = 4;

    /// <summary>Lets one reply go missing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200);

    private readonly Lock _lock = new();
    private readonly string _path;
    private readonly RoHandPort _port;
    private readonly Action<string?> _answered;
    private readonly Thread _thread;
    private readonly ushort[] _states = new ushort[Pose.Motors];
    private Pose _present;
    private Pose _wanted;
    private long _heardAt;
    private IOException? _failure;
    private volatile string? _notice;
    private volatile bool _closing;

    /// <param name="answered">Is told why a target was refused, and null when one is taken.</param>
    /// <exception cref="IOException">The hand cannot be reached, or is not standing still.</exception>
    public RoHandLink(string path, byte node, Action<string?> answered)
    {
        (_path, _port, _answered) = (path, new RoHandPort(path, node), answered);
        try
        {
            _wanted = _present = Found = _port.FindPose();
        }
        catch (IOException)
        {
            _port.Dispose();
            throw;
        }

        _heardAt = Stopwatch.GetTimestamp();
        _thread = new Thread(Converse) { Name = "rohand", IsBackground = true };
        _thread.Start();
    }

    public Pose Found { get; }

    public string? Notice => _notice;

    /// <summary>Names the fingers whose states tell of trouble; null if none does.</summary>
    public static string? NoticeOf(ushort[] states)
    {
        string? Those(int state, string what) =>
            RoHandPort.JointNames.Where((_, joint) => states[joint] == state).ToArray() is [_, ..] names
                ? $"{what}: {string.Join(", ", names)}"
                : null;
        return
            new[] { Those(5, "stuck"), Those(3, "stopped at its current limit") }.OfType<string>().ToArray()
                is [_, ..] troubles
            ? $"{string.Join("; ", troubles)}; that is usual while gripping, and otherwise open the hand"
            : null;
    }

    /// <param name="aim">Is given where the fingers are, and returns the new target.</param>
    /// <exception cref="IOException">The hand has been lost.</exception>
    public void Send(Func<Pose, Pose> aim)
    {
        lock (_lock)
        {
            _wanted = Failure() is { } failure ? throw failure : aim(_present);
        }
    }

    public void Dispose()
    {
        _closing = true;
        _thread.Join();
        _port.Dispose();
    }

    private void Converse()
    {
        Pose sent = Found;
        try
        {
            for (int round = 0; !_closing && Wanted() is { } wanted; round++)
            {
                // Until the wearer moves it, the hand keeps its own target, and so its grasp.
                if (wanted != sent)
                {
                    sent = _port.Send(wanted) ? wanted : sent;
                    _answered(_port.Refusal is { } refusal ? $"{refusal}; open the hand, or free the finger" : null);
                }

                if (_port.ReadPose() is { } present)
                {
                    lock (_lock)
                    {
                        // A hand that reports but takes no target is lost too, as the gate's positions would run on without it.
                        (_present, _heardAt) = (present, wanted == sent ? Stopwatch.GetTimestamp() : _heardAt);
                    }
                }

                int first = round / RoundsPerStates * RoHandPort.StatesAtOnce % Pose.Motors;
                if (round % RoundsPerStates == 0 && _port.ReadStates(first) is { } states)
                {
                    states.CopyTo(_states, first);
                    _notice = NoticeOf(_states);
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

        _notice = null;
    }

    private Pose? Wanted()
    {
        lock (_lock)
        {
            return Failure() is null ? _wanted : null;
        }
    }

    private IOException? Failure() =>
        _failure ??=
            Stopwatch.GetElapsedTime(_heardAt) > Patience
                ? new(_port.Refusal ?? $"{_path}: the hand stopped answering; check its power and cable")
                : null;
}
