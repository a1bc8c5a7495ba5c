using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Devices.Gpio;

/// <summary>
/// Takes the LED over for a moment to tell of a switch. Between two dark spells it flashes the number of the joint or
/// grip: briefly for a joint, and at length for a grip. One very long flash is a change to two-site control, and two a change back.
/// </summary>
internal sealed class LedFlashes
{
    private const double DarkMs = 400;
    private const double BetweenMs = 200;
    private const double JointMs = 100;
    private const double GripMs = 400;
    private const double ProfileMs = 1000;

    private readonly GripNews _news = new();
    private (TimeSpan From, int Count, double EachMs) _showing;
    private bool? _wasTwoSite;
    private ControlState _state;

    public void Observe(in Snapshot snapshot, TimeSpan now)
    {
        // A stop must show at once.
        _showing =
            snapshot.Command.State == ControlState.Stopped && _state != ControlState.Stopped ? default : _showing;
        _state = snapshot.Command.State;
        if (snapshot.Decision is not { } decision)
        {
            return;
        }

        bool isTwoSite = decision.Sites is not null;
        if (_wasTwoSite == !isTwoSite)
        {
            _showing = (now, isTwoSite ? 1 : 2, ProfileMs);
        }
        else if (_news.Take(decision) is { } grip)
        {
            _showing = (now, snapshot.Tuning.NumberOf(grip), GripMs);
        }
        else if (decision.Sites is { Attempt.Counted: true } report)
        {
            _showing = (now, new JointCycle(snapshot.Tuning).NumberOf(report.Joint), JointMs);
        }

        _wasTwoSite = isTwoSite;
    }

    /// <summary>Null while there is nothing to tell.</summary>
    public bool? IsLit(TimeSpan now)
    {
        (double sinceMs, double periodMs) = (
            (now - _showing.From).TotalMilliseconds - DarkMs,
            _showing.EachMs + BetweenMs
        );
        double flashingMs = (_showing.Count * periodMs) - BetweenMs;
        return _showing.Count == 0 || sinceMs >= flashingMs + DarkMs
            ? null
            : sinceMs >= 0 && sinceMs < flashingMs && sinceMs % periodMs < _showing.EachMs;
    }
}
