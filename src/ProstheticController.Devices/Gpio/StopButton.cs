namespace ProstheticController.Devices.Gpio;

internal enum ButtonOrder
{
    None,
    Stop,
    Arm,
}

/// <summary>
/// What one button means. Any press stops the limb. Letting go after holding it for a second arms the limb again, but
/// only if it was stopped before that press: so neither jabbing at it nor clutching it in a fright can arm it.
/// </summary>
internal sealed class StopButton
{
    private static readonly TimeSpan HoldToArm = TimeSpan.FromSeconds(1);

    /// <summary>A shorter release is contact bounce, or a slipping finger, and belongs to the same press.</summary>
    private static readonly TimeSpan Release = TimeSpan.FromMilliseconds(100);

    private (TimeSpan Start, TimeSpan Last, bool MayArm)? _press;

    public ButtonOrder Sample(bool pressed, bool stopped, TimeSpan now)
    {
        if (pressed)
        {
            _press = (_press?.Start ?? now, now, _press?.MayArm ?? stopped);
            return ButtonOrder.Stop;
        }

        if (_press is not (TimeSpan start, TimeSpan last, bool mayArm) || now - last < Release)
        {
            return ButtonOrder.None;
        }

        _press = null;
        return mayArm && last - start >= HoldToArm ? ButtonOrder.Arm : ButtonOrder.None;
    }
}
