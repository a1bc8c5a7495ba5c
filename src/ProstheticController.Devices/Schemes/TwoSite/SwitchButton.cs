namespace ProstheticController.Devices.Gpio;

/// <summary>
/// What the second button means. A short press switches joint. Letting go after three seconds changes to the two-site
/// profile, or back. A press in between, or a far longer one, is taken for a sleeve or a table and does nothing.
/// </summary>
internal sealed class SwitchButton
{
    private static readonly TimeSpan LongestTap = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HoldToFallBack = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(8);

    /// <summary>A shorter release is contact bounce.</summary>
    private static readonly TimeSpan Release = TimeSpan.FromMilliseconds(60);

    private (TimeSpan Start, TimeSpan Last, bool IsSound)? _press;

    /// <summary>The LED goes dark to say that the press is long enough to fall back.</summary>
    public bool DarkensLed => OnRelease == ButtonOrder.FallBack;

    /// <summary>A press that was seen only once is a spike on the wire.</summary>
    private ButtonOrder OnRelease =>
        _press is not (TimeSpan start, TimeSpan last, true) || last == start || last - start > LongestHold
            ? ButtonOrder.None
        : last - start >= HoldToFallBack ? ButtonOrder.FallBack
        : last - start <= LongestTap ? ButtonOrder.SwitchJoint
        : ButtonOrder.None;

    /// <param name="pressed">Null if the pin cannot be read, which spoils the press.</param>
    public ButtonOrder Sample(bool? pressed, TimeSpan now)
    {
        if (pressed != false)
        {
            _press = (_press?.Start ?? now, now, pressed is true && (_press?.IsSound ?? true));
            return ButtonOrder.None;
        }

        if (now - _press?.Last < Release)
        {
            return ButtonOrder.None;
        }

        ButtonOrder order = OnRelease;
        _press = null;
        return order;
    }
}
