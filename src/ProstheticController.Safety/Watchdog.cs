namespace ProstheticController.Safety;

/// <summary>
/// Stands between the gate and the actuator, on the output thread, so that it still acts when the control thread
/// hangs. Once it has stopped the limb it passes nothing until the gate has acknowledged that.
/// </summary>
public sealed class Watchdog(Command first)
{
    /// <summary>Five heartbeats of the control thread.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// The gate's limit on the age of data and its own on the age of a command would add up. This bounds their sum, so
    /// that the limb stops within 150 ms even if the control thread falters just as the data does.
    /// </summary>
    internal static readonly TimeSpan OldestData = TimeSpan.FromMilliseconds(125);

    /// <summary>Likewise, so that a request to open the hand never lasts 300 ms.</summary>
    internal static readonly TimeSpan OldestRequest = TimeSpan.FromMilliseconds(275);

    private Command _passed = first;
    private Command _written = first;
    private TimeSpan? _reviewedAt;
    private volatile Interruption? _interruption;

    /// <summary>For <see cref="SafetyGate.Acknowledge"/>. The one member that another thread may use.</summary>
    public Interruption? Interruption => _interruption;

    /// <summary>Returns what to write, given the newest command from the gate.</summary>
    public Command Review(in Command newest, TimeSpan now)
    {
        _written = _passed;
        if (newest.Acknowledged == _interruption && _interruption is not { IsLasting: true })
        {
            if (now - _reviewedAt > Patience)
            {
                // This thread was away for so long that the gate's positions may have run on without the limb.
                Interrupt(Hazard.OutputLate, isLasting: false);
            }
            else if (now - newest.IssuedAt > Patience)
            {
                Interrupt(Hazard.ControlHung, isLasting: false);
            }
            else if (Moves(newest) && now > newest.ExpiresAt)
            {
                Interrupt(newest.IsOpening ? Hazard.ControlHung : Hazard.StaleData, isLasting: false);
            }
            else if (Moves(newest) && !newest.MayMove && !_passed.MayMove)
            {
                // The gate resumed, stepped and held again between two writes. The limb never left its hold.
                Interrupt(Hazard.OutputLate, isLasting: false);
            }
            else
            {
                _passed = newest;
            }
        }

        if (newest.State == ControlState.Stopped)
        {
            _passed = _passed.Stopped();
        }

        _reviewedAt = now;
        return _passed;
    }

    /// <summary>The latest command could not be written. Holds at the one before, until <see cref="OutputRestored(LimbValues)"/>.</summary>
    public Command OutputLost()
    {
        _passed = _passed with { LimbPositions = _written.LimbPositions, GripName = _written.GripName };
        return Interrupt(Hazard.OutputFailed, isLasting: true);
    }

    /// <param name="positions">Where the first joints have been found.</param>
    public Command OutputRestored(JointValues positions) => OutputRestored(_passed.LimbPositions.With(positions));

    /// <param name="positions">Where the limb has been found.</param>
    public Command OutputRestored(LimbValues positions)
    {
        _passed = _passed with { LimbPositions = SafetyGate.Checked(positions) };
        return Interrupt(Hazard.OutputFailed, isLasting: false);
    }

    /// <summary>The last command before shutting down, which needs nothing of the control thread.</summary>
    public Command Stop() => _passed = _passed.Stopped();

    /// <summary>Even a command to hold may bring a last step with it.</summary>
    private bool Moves(in Command command) =>
        command.MayMove || command.LimbPositions != _passed.LimbPositions || command.GripName != _passed.GripName;

    private Command Interrupt(Hazard hazard, bool isLasting)
    {
        _interruption = new Interruption(hazard, _passed.LimbPositions, _passed.GripName, isLasting);
        return _passed = _passed.Held(hazard);
    }
}
