using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>Judges opening without muscles: it happens only when it is asked for, and always then.</summary>
internal sealed class OpenOracle(Scheduler clock, Tally tally)
{
    private const double Rounding = 1e-4;

    // What the safety page promises.
    private const double RequestLastsMs = 300;
    private const double EndsWithinMs = 150;
    private const double FastestPerS = 0.25;

    /// <summary>For the next request to come, the muscles' last step to pass, and a write or two.</summary>
    private const double BeginsWithinMs = 400;

    private double _askedAtMs = double.NegativeInfinity;
    private double _allowedUntilMs = double.NegativeInfinity;
    private double _owedFromMs;
    private double _retunedAtMs;
    private (int Way, Bounds Bounds) _hand;
    private double[] _directions = [];
    private Command _last;

    public void Retune(double[] directions, Bounds hand) =>
        (_directions, _hand, _retunedAtMs) = (directions, (directions[Limb.Hand] > 0 ? -1 : 1, hand), clock.NowMs);

    /// <summary>For a stop, or an order for the lock.</summary>
    public void Revoke() =>
        (_allowedUntilMs, _owedFromMs) = (Math.Min(_allowedUntilMs, clock.NowMs + EndsWithinMs), clock.NowMs);

    /// <summary>For a request to an armed limb with a free hand. Says what is wrong, if the earlier ones have done nothing.</summary>
    /// <param name="excusedUntilMs">When the output and the control thread were last out of action.</param>
    public string? Ask(double excusedUntilMs)
    {
        _owedFromMs = clock.NowMs - _askedAtMs > EndsWithinMs ? clock.NowMs : _owedFromMs;
        (_askedAtMs, _allowedUntilMs) = (clock.NowMs, clock.NowMs + RequestLastsMs);
        if (clock.NowMs - Math.Max(_owedFromMs, Math.Max(_retunedAtMs, excusedUntilMs)) < BeginsWithinMs)
        {
            return null;
        }

        tally.OpenedIn.Add(_last.Hazard);
        double room =
            _hand.Way * ((_hand.Way < 0 ? _hand.Bounds.Low : _hand.Bounds.High) - _last.LimbPositions[Limb.Hand]);
        bool hasMoved = room < Rounding || _hand.Bounds.Speed == 0 || _last.LimbVelocities[Limb.Hand] * _hand.Way > 0;
        return _last.IsOpening && hasMoved
            ? null
            : $"trapped: the hand stays at {_last.LimbPositions[Limb.Hand]} while {_last.State} ({_last.Hazard})";
    }

    /// <summary>Whether a command opens the hand, or brings the last step of that.</summary>
    public bool Opens(in Command command, LimbValues from) =>
        command.IsOpening || (_last.IsOpening && command.LimbPositions != from);

    /// <summary>Says what is wrong with a command, if anything.</summary>
    public string? Check(in Command command, LimbValues from)
    {
        (LimbValues positions, LimbValues velocities) = (command.LimbPositions, command.LimbVelocities);
        (float moved, float velocity) = (positions[Limb.Hand] - from[Limb.Hand], velocities[Limb.Hand]);
        bool isWayKnown = clock.NowMs - _retunedAtMs > EndsWithinMs;
        bool tightens = false;
        foreach (int joint in Limb.Digits.Remove(Limb.ThumbTurn).Add(Limb.Hand))
        {
            velocity = Math.Abs(velocities[joint]) > FastestPerS + Rounding ? velocities[joint] : velocity;
            tightens |= (positions[joint] - from[joint]) * _directions[joint] > 0;
            (positions[joint], velocities[joint]) = (from[joint], 0);
        }

        string? broken =
            !Opens(command, from) ? null
            : clock.NowMs > _allowedUntilMs ? $"{clock.NowMs - _askedAtMs:0} ms after the last request"
            : command.IsOpening && command.State is not (ControlState.Waiting or ControlState.Holding)
                ? $"while {command.State}"
            : positions != from || velocities != default || command.GripName != _last.GripName
                ? "with more than the hand"
            : Math.Abs(velocity) > FastestPerS + Rounding ? $"at {velocity}"
            : isWayKnown && (tightens || velocity * _hand.Way < 0 || moved * _hand.Way < 0) ? "the wrong way"
            : null;
        _last = command;
        return broken is null ? null : $"opening: {broken}";
    }
}
