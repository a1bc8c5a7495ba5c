using System.Collections.Immutable;

namespace ProstheticController.Safety;

/// <summary>
/// Turns requests into commands that keep to the limits, and holds the limb whenever in doubt.
/// It belongs to one thread, reads no clock and allocates nothing.
/// </summary>
public sealed class SafetyGate
{
    /// <summary>In ranges per second: slow enough to catch what the hand lets go of.</summary>
    private const float OpeningSpeedPerS = 0.25f;

    /// <summary>How far ahead <see cref="Command.LimbLeeway"/> looks.</summary>
    private const float LeewayS = 0.3f;

    /// <summary>Longer than a radio's bursts, and short enough to stop within 150 ms.</summary>
    public static readonly TimeSpan StaleAfter = TimeSpan.FromMilliseconds(100);

    /// <summary>So that control does not resume in the middle of a contraction.</summary>
    public static readonly TimeSpan RestToResume = TimeSpan.FromMilliseconds(500);

    /// <summary>After a hold that only the link caused, the electrodes and the decoder need not prove themselves again.</summary>
    private static readonly TimeSpan ReadyAfterLink = TimeSpan.FromMilliseconds(120);

    /// <summary>For this long the wearer still expects an interrupted movement, and so it may go on without rest.</summary>
    private static readonly TimeSpan MovementExpected = TimeSpan.FromMilliseconds(500);

    /// <summary>Whoever wants the hand to go on opening must ask again within this time.</summary>
    private static readonly TimeSpan OpeningLasts = TimeSpan.FromMilliseconds(250);

    private Command _command;

    /// <summary>What the link interrupted, for as long as nothing else has been wrong.</summary>
    private Command? _cutOff;
    private TimeSpan _rested;
    private TimeSpan? _drivenAt;
    private TimeSpan _openedAt;
    private TimeSpan _lastStepAt;
    private TimeSpan _lastDuration;
    private TimeSpan _timeInHand = TimeSpan.FromSeconds(1);

    /// <param name="startActive">Skips the wait for rest. For replays, which drive no limb.</param>
    public SafetyGate(int jointCount, JointValues positions, bool startActive = false)
        : this(jointCount, jointCount, positions, GripNames.Power, startActive) { }

    /// <summary>For a limb of any size.</summary>
    /// <param name="shownCount">The <see cref="Command.JointCount"/> of its commands.</param>
    public SafetyGate(int jointCount, int shownCount, LimbValues positions, string grip, bool startActive)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(shownCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(shownCount, Math.Min(jointCount, JointValues.Capacity));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(jointCount, LimbValues.Capacity);
        _command = new Command
        {
            JointCount = shownCount,
            LimbJointCount = jointCount,
            GripName = grip,
            LimbPositions = Checked(positions),
            State = startActive ? ControlState.Active : ControlState.Waiting,
        };
    }

    public Command Current => _command;

    /// <summary>
    /// The joints that have end stops of their own, as a commercial hand has. Their positions are only reckoned, so
    /// they keep their speed at 0 and 1, where they may not have arrived. Travel that was narrowed still stops them.
    /// </summary>
    public ImmutableArray<int> SelfStopping { get; init; } = [];

    /// <summary>Takes one step.</summary>
    /// <param name="hazard">What went wrong on the way to the request, if anything.</param>
    public Command Step(
        in Request request,
        ReadOnlySpan<JointLimits> limits,
        Hazard hazard,
        TimeSpan dataAge,
        TimeSpan now
    ) => Step(request, limits, squeezes: default, hazard, dataAge, now);

    /// <summary>The same, for a limb that measures its force.</summary>
    /// <param name="squeezes">For the first joints, or for all.</param>
    public Command Step(
        in Request request,
        ReadOnlySpan<JointLimits> limits,
        ReadOnlySpan<Squeeze> squeezes,
        Hazard hazard,
        TimeSpan dataAge,
        TimeSpan now
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(limits.Length, _command.LimbJointCount);
        if (hazard == Hazard.None && !IsFinite(request.LimbVelocities))
        {
            hazard = Hazard.NotANumber;
        }

        TimeSpan duration = Spend(request.Duration, now);
        (bool isStill, TimeSpan rested) = (!_command.MayMove, _rested + duration);
        if (!IsSafe(hazard, dataAge, now) || _command.State == ControlState.Stopped)
        {
            // A band in the wrong place still shows rest truly, so rest counts during that hold alone.
            _rested = isStill && request.AtRest && _command.Hazard == Hazard.MisplacedBand ? rested : TimeSpan.Zero;
            return _command;
        }

        _rested = isStill && (request.AtRest || ContinuesCutOff(request, now)) ? rested : TimeSpan.Zero;
        if (_command.IsDriving)
        {
            Move(request.LimbVelocities, request.GripName, limits, squeezes, duration);
        }
        else if (_rested < (_cutOff is null ? RestToResume : ReadyAfterLink))
        {
            return _command;
        }

        return Drive(request.Degraded ? ControlState.Degraded : ControlState.Active, dataAge, now);
    }

    /// <summary>Looks for hazards between steps. It can stop the limb, but never moves it further.</summary>
    public Command Watch(Hazard hazard, TimeSpan dataAge, TimeSpan now)
    {
        // Samples that only trickle in are always fresh, while the velocities from the last window grow old.
        TimeSpan overdue = _command.IsDriving ? now - _lastStepAt - _lastDuration : TimeSpan.Zero;
        IsSafe(hazard, Max(dataAge, overdue), now);
        return _command;
    }

    /// <summary>
    /// Opens the hand slowly, by the clock and whatever the signal, for as long as a request is fresh. Call it at every
    /// heartbeat, with or without one. The muscles must rest afterwards before they drive again.
    /// </summary>
    /// <param name="ways">For each joint of the hand, the sign of the velocity that opens it. 0 for any other.</param>
    /// <param name="askedAt">When the wearer last asked; null if no request stands.</param>
    public Command Open(in LimbValues ways, ReadOnlySpan<JointLimits> limits, TimeSpan? askedAt, TimeSpan now)
    {
        bool isBarred = _command is { State: ControlState.Stopped } or { Acknowledged.IsLasting: true };
        if (isBarred || askedAt is not { } asked || now - asked > OpeningLasts)
        {
            return _command = _command.IsOpening ? _command.Still() : _command;
        }

        _command = (_command.IsDriving ? _command.Held(Hazard.Opened) : _command) with { IssuedAt = now };
        (_cutOff, _rested) = (null, TimeSpan.Zero);

        // The watchdog must see the hold first, or a last step of the muscles could pass as part of the opening.
        if (now - _drivenAt <= Watchdog.Patience)
        {
            return _command;
        }

        if (_command.IsOpening && now > _openedAt)
        {
            LimbValues velocities = default;
            for (int joint = 0; joint < LimbValues.Capacity; joint++)
            {
                velocities[joint] = Math.Sign(ways[joint]) * OpeningSpeedPerS;
            }

            // Time for which this thread was away is not made up for, or the hand would jump.
            Move(velocities, _command.GripName, limits, squeezes: default, Min(now - _openedAt, Watchdog.Patience));
        }

        _openedAt = now;
        return _command = _command with { IsOpening = true, ExpiresAt = asked + Watchdog.OldestRequest };
    }

    public void Stop() => (_command, _cutOff) = (_command.Stopped(), null);

    public void Arm()
    {
        if (_command.State == ControlState.Stopped)
        {
            _command = _command with { State = ControlState.Waiting };
            _rested = TimeSpan.Zero;
        }
    }

    /// <summary>Holds, and carries on later from where the limb really is, so that it does not jump.</summary>
    public void Acknowledge(Interruption? interruption)
    {
        if (interruption is not null && interruption != _command.Acknowledged)
        {
            _command = _command with
            {
                Acknowledged = interruption,
                IsOpening = false,
                LimbPositions = interruption.LimbPositions,
                GripName = interruption.GripName,
            };
            Hold(interruption.Hazard, isLinkAlone: false);
        }
    }

    internal static LimbValues Checked(LimbValues positions)
    {
        foreach (float position in positions)
        {
            if (position is not (>= 0 and <= 1))
            {
                throw new ArgumentOutOfRangeException(nameof(positions), position, "A position lies from 0 to 1.");
            }
        }

        return positions;
    }

    private bool IsSafe(Hazard hazard, TimeSpan dataAge, TimeSpan now)
    {
        _command = _command with { IssuedAt = now };
        bool isLinkAlone = hazard is Hazard.None or Hazard.LostSamples;
        if (_command.Acknowledged is { IsLasting: true } interruption)
        {
            hazard = interruption.Hazard;
        }
        else if (dataAge > StaleAfter)
        {
            hazard = Hazard.StaleData;
        }

        if (hazard != Hazard.None)
        {
            Hold(hazard, isLinkAlone);
            return false;
        }

        if (_command.IsDriving)
        {
            Drive(_command.State, dataAge, now);
        }

        return true;
    }

    private Command Drive(ControlState state, TimeSpan dataAge, TimeSpan now)
    {
        _drivenAt = now;
        TimeSpan expiresAt = now - dataAge + Watchdog.OldestData;
        return _command = _command with { State = state, Hazard = Hazard.None, ExpiresAt = expiresAt };
    }

    private void Hold(Hazard hazard, bool isLinkAlone)
    {
        _cutOff =
            !isLinkAlone ? null
            : _command.IsDriving ? _command
            : _cutOff;

        // Opening does not depend on the signal, and so goes on whatever is wrong with that.
        _command = _command.IsOpening
            ? _command with
            {
                State = ControlState.Holding,
                Hazard = hazard,
            }
            : _command.Held(hazard);
        _rested = TimeSpan.Zero;
    }

    /// <summary>The request moves a joint, and none but in the way that it was going when the link failed.</summary>
    private bool ContinuesCutOff(in Request request, TimeSpan now)
    {
        if (_cutOff is not { } cutOff || now - cutOff.IssuedAt > MovementExpected)
        {
            return false;
        }

        for (int joint = 0; joint < LimbValues.Capacity; joint++)
        {
            float asked = request.LimbVelocities[joint];
            if (asked != 0 && Math.Sign(asked) != Math.Sign(cutOff.LimbVelocities[joint]))
            {
                return false;
            }
        }

        return request.LimbVelocities != default;
    }

    /// <summary>
    /// Steps are timed by the signal, which may run ahead of the clock by one burst and no more. Otherwise a
    /// backlog that a link delivers all at once would move the limb faster than its limit.
    /// </summary>
    private TimeSpan Spend(TimeSpan wanted, TimeSpan now)
    {
        wanted = Max(wanted, TimeSpan.Zero);
        _timeInHand = Min(_timeInHand + Max(now - _lastStepAt, TimeSpan.Zero), wanted + StaleAfter);
        (_lastStepAt, _lastDuration) = (now, wanted);
        TimeSpan spent = Min(wanted, _timeInHand);
        _timeInHand -= spent;
        return spent;
    }

    private void Move(
        in LimbValues asked,
        string grip,
        ReadOnlySpan<JointLimits> limits,
        ReadOnlySpan<Squeeze> squeezes,
        TimeSpan duration
    )
    {
        float seconds = (float)duration.TotalSeconds;
        LimbValues positions = _command.LimbPositions;
        (LimbValues velocities, LimbValues leeway) = (default, default);
        for (int joint = 0; joint < _command.LimbJointCount && seconds > 0; joint++)
        {
            JointLimits limit = limits[joint];
            float position = positions[joint];
            float previous = _command.LimbVelocities[joint];
            float gained = limit.AccelerationPerS2 * seconds;

            // A joint that is outside its travel, because the limits were narrowed, may only come back.
            float lowest = Math.Min(limit.MinPosition, position);
            float highest = Math.Max(limit.MaxPosition, position);

            float velocity = Math.Clamp(asked[joint], -limit.SpeedPerS, limit.SpeedPerS);
            velocity = Math.Clamp(velocity, Math.Min(previous, 0) - gained, Math.Max(previous, 0) + gained);
            bool stopsItself = SelfStopping.Contains(joint);
            velocity =
                stopsItself && limit.MinPosition == 0 ? velocity : Math.Max(velocity, (lowest - position) / seconds);
            velocity =
                stopsItself && limit.MaxPosition == 1 ? velocity : Math.Min(velocity, (highest - position) / seconds);

            float room = (joint < squeezes.Length ? squeezes[joint] : default).RoomFrom(position, velocity);
            velocity = Math.Clamp(velocity, -room / seconds, room / seconds);
            float ahead = Math.Clamp(velocity * (seconds + LeewayS), -room, room);

            velocities[joint] = velocity;
            positions[joint] = Math.Clamp(position + (velocity * seconds), lowest, highest);
            leeway[joint] = Math.Clamp(position + ahead, lowest, highest) - positions[joint];
        }

        _command = _command with
        {
            LimbPositions = positions,
            LimbVelocities = velocities,
            LimbLeeway = leeway,
            GripName = grip,
        };
    }

    private static bool IsFinite(LimbValues values)
    {
        foreach (float value in values)
        {
            if (!float.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    private static TimeSpan Min(TimeSpan a, TimeSpan b) => new(Math.Min(a.Ticks, b.Ticks));

    private static TimeSpan Max(TimeSpan a, TimeSpan b) => new(Math.Max(a.Ticks, b.Ticks));
}
