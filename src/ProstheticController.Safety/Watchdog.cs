namespace ProstheticController.Safety;

/// <summary>
/// Stands between the gate and the actuator, on the output thread, so that it still acts when the control thread
/// hangs. Once it has stopped the limb it passes nothing until the gate has acknowledged that.
/// </summary>
public sealed class Watchdog(Command first)
{
    /// <summary>Five heartbeats of the control thread.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    private Command _passed = first;
    private TimeSpan? _reviewedAt;
    private volatile Interruption? _interruption;

    /// <summary>For <see cref="SafetyGate.Acknowledge"/>. The one member that another thread may use.</summary>
    public Interruption? Interruption => _interruption;

    /// <summary>Returns what to write, given the newest command from the gate.</summary>
    public Command Review(in Command newest, TimeSpan now)
    {
        if (newest.Acknowledged == _interruption && _interruption is not { IsLasting: true })
        {
            if (now - _reviewedAt > Patience)
            {
                // A write blocked for so long that the gate's positions have run on without the limb.
                Interrupt(Hazard.OutputFailed, isLasting: false);
            }
            else if (now - newest.IssuedAt > Patience)
            {
                Interrupt(Hazard.ControlHung, isLasting: false);
            }
            else
            {
                _passed = newest;
            }
        }
        else if (newest.State == ControlState.Stopped)
        {
            _passed = _passed.Stopped();
        }

        _reviewedAt = now;
        return _passed;
    }

    /// <summary>Holds until <see cref="OutputRestored"/>.</summary>
    public Command OutputLost() => Interrupt(Hazard.OutputFailed, isLasting: true);

    /// <param name="positions">Where the limb has been found.</param>
    public Command OutputRestored(JointValues positions)
    {
        _passed = _passed with { Positions = SafetyGate.Checked(positions) };
        return Interrupt(Hazard.OutputFailed, isLasting: false);
    }

    /// <summary>The last command before shutting down, which needs nothing of the control thread.</summary>
    public Command Stop() => _passed = _passed.Stopped();

    private Command Interrupt(Hazard hazard, bool isLasting)
    {
        _interruption = new Interruption(hazard, _passed.Positions, isLasting);
        return _passed = _passed.Held(hazard);
    }
}
