namespace ProstheticController.Devices.Gpio;

internal enum ButtonOrder
{
    None,
    Stop,
    Arm,
    Calibrate,
    CheckIn,
    SwitchJoint,
    FallBack,
    ArmAndOpen,
}

/// <summary>
/// What one button means. Any press stops the limb. Letting go after holding it for a second arms the limb again, but
/// only if it was stopped before that press: so neither jabbing at it nor clutching it in a fright can arm it. Holding
/// it for four seconds instead starts a guided calibration, and <see cref="ButtonTaps"/> check in, fall back or
/// open the hand.
/// </summary>
internal sealed class StopButton
{
    private static readonly TimeSpan HoldToArm = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HoldToCalibrate = TimeSpan.FromSeconds(4);

    /// <summary>A longer press is a button that was stuck, latched or leant on.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(10);

    /// <summary>A shorter release is contact bounce, or a slipping finger, and belongs to the same press.</summary>
    private static readonly TimeSpan Release = TimeSpan.FromMilliseconds(100);

    private readonly ButtonTaps _taps = new();
    private (TimeSpan Start, TimeSpan Last, bool MayArm)? _press;

    /// <summary>What letting go now would do.</summary>
    public ButtonOrder OnRelease =>
        _press is not (TimeSpan start, TimeSpan last, true) || last - start > LongestHold ? ButtonOrder.None
        : last - start >= HoldToCalibrate ? ButtonOrder.Calibrate
        : last - start >= HoldToArm ? (_taps.AskToOpen ? ButtonOrder.ArmAndOpen : ButtonOrder.Arm)
        : ButtonOrder.None;

    /// <summary>The LED goes dark to say that a press is long enough to calibrate, or that a second group of taps may come.</summary>
    public bool DarkensLed => OnRelease == ButtonOrder.Calibrate || (_taps.IsHalfway && OnRelease == ButtonOrder.None);

    /// <summary>The press under way is a fault of the pin, and must start nothing.</summary>
    public void Distrust() => _press = _press is { } press ? press with { MayArm = false } : null;

    public ButtonOrder Sample(bool pressed, bool stopped, TimeSpan now)
    {
        if (pressed)
        {
            _press = (_press?.Start ?? now, now, _press?.MayArm ?? stopped);
            return ButtonOrder.Stop;
        }

        if (_press is not { } press)
        {
            return _taps.Wait(stopped, now);
        }

        if (now - press.Last < Release)
        {
            return ButtonOrder.None;
        }

        ButtonOrder order = OnRelease;
        _taps.Add(isTap: press.MayArm && press.Last - press.Start < HoldToArm, press.Last);
        _press = null;
        return order;
    }
}
