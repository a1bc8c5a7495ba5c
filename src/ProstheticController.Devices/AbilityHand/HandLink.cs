using System.Diagnostics;
using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.AbilityHand;

/// <summary>
/// Keeps talking to the hand on a thread of its own, so that the hand never times out and nobody waits for the line.
/// It only reads until it is given a pose. Once the hand has fallen silent it only reads again, for good: that keeps
/// the grasp of a hand which can still hear, and cannot yank one that restarts with its fingers elsewhere.
/// </summary>
internal sealed class HandLink : IDisposable
{
    public static readonly TimeSpan Period = TimeSpan.FromMilliseconds(10);

    /// <summary>The checksum misses one damaged reply in 256, so a pose counts only if the one before was this near.</summary>
    private const double AgreementDegrees = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private readonly AutoResetEvent _wake = new(false);
    private readonly string _path;
    private readonly HandPort _port;
    private readonly HandSense _sense;
    private readonly Thread _thread;
    private byte[] _request = Requests.ReadOnly;
    private volatile Reply? _latest;
    private volatile Reply? _confirmed;
    private volatile bool _closing;
    private long _heardAt;
    private IOException? _failure;

    /// <exception cref="IOException">The port cannot be opened.</exception>
    public HandLink(string path, HandSense sense)
    {
        (_path, _port, _sense) = (path, new HandPort(path), sense);
        _thread = new Thread(Converse) { Name = "ability hand", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Null unless the hand is answering.</summary>
    public Reply? Latest => Failure() is null ? _latest : null;

    /// <summary>Where the fingers are. Only the first call can have to wait.</summary>
    /// <exception cref="IOException">The hand does not answer, or its answers disagree.</exception>
    public Pose FindPose()
    {
        SpinWait.SpinUntil(() => _confirmed is not null, HandPort.FirstAnswer);
        return _confirmed?.Pose ?? throw Failure() ?? (_latest is null ? _port.NoAnswer() : Restless());

        IOException Restless() => new($"{_path}: the hand is moving by itself; stop whatever else controls it");
    }

    /// <summary>Has this pose sent now, and over and over until the next.</summary>
    /// <exception cref="IOException">The hand has been lost.</exception>
    public void Send(Pose pose)
    {
        lock (_lock)
        {
            _request = Failure() is { } failure ? throw failure : Requests.Position(pose);
        }

        _wake.Set();
    }

    public void Dispose()
    {
        _closing = true;
        _wake.Set();
        _thread.Join();
        _port.Dispose();
        _wake.Dispose();
    }

    private void Converse()
    {
        for (bool isSmooth = false; !_closing; _wake.WaitOne(Period))
        {
            byte[] request = NextRequest();
            if (request != Requests.ReadOnly && !isSmooth)
            {
                // Whether it is answered is not documented.
                _port.Exchange(Requests.SmoothThumb);
                isSmooth = true;
            }

            if (_port.Exchange(request) is { } reply)
            {
                _sense.Take(reply.Reading, Uptime.Now);
                Note(reply);
            }
        }
    }

    private byte[] NextRequest()
    {
        lock (_lock)
        {
            return Failure() is null ? _request : Requests.ReadOnly;
        }
    }

    private void Note(Reply reply)
    {
        lock (_lock)
        {
            _confirmed = _latest?.Pose.DistanceTo(reply.Pose) <= AgreementDegrees ? reply : _confirmed;
            (_latest, _heardAt) = (reply, Stopwatch.GetTimestamp());
        }
    }

    private IOException? Failure()
    {
        lock (_lock)
        {
            if (_latest is not null && Stopwatch.GetElapsedTime(_heardAt) > Patience)
            {
                _failure ??= new IOException($"{_path}: the hand stopped answering; check its battery and cable");
            }

            return _failure;
        }
    }
}
