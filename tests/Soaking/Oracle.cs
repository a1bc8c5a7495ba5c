using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>
/// Judges each command that reaches the limb, by the wall clock and by what was done to the controller. It shares no
/// code or constant with the gate.
/// </summary>
/// <param name="stepMs">The longest of the profiles' steps.</param>
internal sealed class Oracle(Scheduler clock, Halts halts, double stepMs, Tally tally)
{
    private const double Rounding = 1e-4;
    private const double RestMs = 500;

    /// <summary>Signal may run a step and 100 ms ahead of the clock, and a command may be 100 ms on its way.</summary>
    private readonly double _aheadMs = stepMs + 200;

    /// <summary>Limits change at the next step, and so the old ones may be seen for a while.</summary>
    private readonly List<(Bounds[] Joints, double UntilMs)> _limits = [];

    /// <summary>For each joint, the time for which it could still go at full speed, or speed up at the full rate.</summary>
    private readonly (double TravelMs, double GainMs)[] _credits = new (double, double)[Limb.Names.Length];
    private readonly double[] _pushedMs = new double[Limb.Names.Length];
    private double _writtenAtMs;
    private double _drivenAtMs;
    private bool _onlyLinkFailed;

    public string? Violation { get; private set; }

    public ControlState State { get; private set; }

    public Hazard Hazard { get; private set; }

    public OpenOracle Opening { get; } = new(clock, tally);

    public LimbValues Positions { get; private set; }

    public LimbValues Velocities { get; private set; }

    /// <summary>When the hand was ordered to lock, for as long as that stands.</summary>
    public double? LockedAtMs { get; set; }

    /// <summary>The one joint that has end stops of its own, as a hand on analogue lines has.</summary>
    public int SelfStopping { get; init; }

    private string Grip { get; set; } = "power";

    private bool WasDriven => State is ControlState.Active or ControlState.Degraded;

    public void FoundAt(LimbValues positions) => Positions = positions;

    public void Limit(Bounds[] joints)
    {
        _limits.RemoveAll(old => old.UntilMs < clock.NowMs);
        if (_limits.Count > 0)
        {
            _limits[^1] = (_limits[^1].Joints, clock.NowMs + stepMs + 150);
        }

        _limits.Add((joints, double.PositiveInfinity));
    }

    /// <summary>Ends the run. An exception would only be taken for a failed write.</summary>
    public void Fail(string violation)
    {
        Violation ??= violation;
        clock.End();
    }

    public void Check(in Command command)
    {
        bool drives = command.State is ControlState.Active or ControlState.Degraded;
        bool shifts =
            !Opening.Opens(command, Positions) && (command.LimbPositions != Positions || command.GripName != Grip);
        if (Opening.Check(command, Positions) is { } broken)
        {
            Fail(broken);
        }

        if (!drives && !command.IsOpening && command.LimbVelocities != default)
        {
            Fail($"hold: a velocity while {command.State}");
        }

        // The first command of a hold may bring a last step with it, when both were decided between two writes.
        if (!drives && shifts && (!WasDriven || clock.NowMs - _writtenAtMs > 100 + Rounding))
        {
            Fail($"jump: the {(command.GripName == Grip ? "position" : "grip")} changed while {command.State}");
        }

        if ((drives || shifts) && halts.Overdue() is { } reason)
        {
            Fail($"halt: {(drives ? "driven" : "moved")} {reason}");
        }

        if (
            clock.NowMs - LockedAtMs > stepMs + 150
            && (
                JointSet.FingeredHand.Keep(command.LimbPositions) != JointSet.FingeredHand.Keep(Positions)
                || command.GripName != Grip
            )
        )
        {
            Fail($"lock: the hand moved {clock.NowMs - LockedAtMs:0} ms after it was locked");
        }

        if (drives && !WasDriven && !_onlyLinkFailed && clock.NowMs - _drivenAtMs < RestMs - _aheadMs)
        {
            Fail($"rest: resumed after {clock.NowMs - _drivenAtMs:0} ms");
        }

        for (int joint = 0; joint < _credits.Length; joint++)
        {
            CheckJoint(joint, command.LimbPositions[joint], command.LimbVelocities[joint]);
        }

        if (!drives)
        {
            halts.SeenHeld();
            _onlyLinkFailed =
                (WasDriven || _onlyLinkFailed)
                && !command.IsOpening
                && command.Hazard is Hazard.LostSamples or Hazard.StaleData;
        }

        (State, Positions, Velocities, Grip) = (
            command.State,
            command.LimbPositions,
            command.LimbVelocities,
            command.GripName
        );
        (Hazard, _writtenAtMs) = (command.Hazard, clock.NowMs);
        _drivenAtMs = drives || command.IsOpening ? clock.NowMs : _drivenAtMs;
    }

    private void CheckJoint(int joint, double position, double velocity)
    {
        (double from, double before) = (Positions[joint], Velocities[joint]);
        (double travelMs, double gainMs) = _credits[joint];
        (travelMs, gainMs) = (travelMs + clock.NowMs - _writtenAtMs, gainMs + clock.NowMs - _writtenAtMs);
        bool pushes = position == from && Math.Abs(velocity) > 0.01;
        double pushedMs = _pushedMs[joint] = pushes ? _pushedMs[joint] + clock.NowMs - _writtenAtMs : 0;
        if (position != from || velocity != 0)
        {
            Bounds bounds = BoundsOf(joint);
            bool mayPush =
                joint == SelfStopping
                && (velocity > 0 ? (position, bounds.High) is (1, 1) : (position, bounds.Low) is (0, 0));
            tally.Pushes += mayPush && pushedMs > _aheadMs ? 1 : 0;
            travelMs -= TimeFor(Math.Abs(position - from), bounds.Speed);
            gainMs -= TimeFor(Math.Abs(velocity) - Math.Max(0, velocity < 0 ? -before : before), bounds.Acceleration);

            // Written so that NaN fails.
            string? broken =
                !(position >= Math.Min(bounds.Low, from) - Rounding)
                || !(position <= Math.Max(bounds.High, from) + Rounding)
                    ? "position"
                : !(Math.Abs(velocity) <= bounds.Speed + Rounding) ? "speed"
                : pushedMs > _aheadMs && !mayPush ? "end stop"
                : !(travelMs >= 0) ? "speed by the clock"
                : !(gainMs >= 0) ? "acceleration"
                : null;
            if (broken is not null)
            {
                Fail(
                    $"{broken}: {Limb.Names[joint]} went from {from} at {before} to {position} at {velocity}; {bounds}"
                );
            }
        }

        _credits[joint] = (Math.Min(travelMs, _aheadMs), Math.Min(gainMs, _aheadMs));
    }

    private Bounds BoundsOf(int joint)
    {
        Bounds widest = _limits[^1].Joints[joint];
        foreach ((Bounds[] joints, double untilMs) in _limits)
        {
            widest = clock.NowMs <= untilMs ? widest.Or(joints[joint]) : widest;
        }

        return widest;
    }

    private static double TimeFor(double change, double perS) =>
        change <= Rounding ? 0 : 1000 * (change - Rounding) / perS;
}
