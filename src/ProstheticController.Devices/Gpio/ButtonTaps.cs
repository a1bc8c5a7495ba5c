namespace ProstheticController.Devices.Gpio;

/// <summary>
/// The taps that give an order on a stopped limb: a group, a pause in which the LED goes dark, and a second group just
/// like it. Jabbing at the button has no such rhythm, and no tap is long enough to arm the limb. Opening the hand
/// needs an armed limb, so its second group runs on into the long press that arms.
/// </summary>
internal sealed class ButtonTaps
{
    /// <summary>A button that is left alone for this long ends a group of taps.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>The second group must begin this soon after the first.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    private TimeSpan _pressedAt;
    private int _presses;
    private bool _isSpoilt;
    private ButtonOrder _begun;

    /// <summary>The first group has been given, and the second may come.</summary>
    public bool IsHalfway => _begun != ButtonOrder.None;

    /// <summary>Two taps, a pause and two more have just been given.</summary>
    public bool AskToOpen => _begun == ButtonOrder.ArmAndOpen && Group == _begun;

    private ButtonOrder Group =>
        (_presses, _isSpoilt) switch
        {
            (2, false) => ButtonOrder.ArmAndOpen,
            (3, false) => ButtonOrder.CheckIn,
            (4, false) => ButtonOrder.FallBack,
            _ => ButtonOrder.None,
        };

    /// <param name="isTap">It was short, and began on a stopped limb.</param>
    public void Add(bool isTap, TimeSpan endedAt) =>
        (_presses, _isSpoilt, _pressedAt) = (_presses + 1, _isSpoilt || !isTap, endedAt);

    /// <summary>For each moment at which the button is free. Gives the order once, when the last pause has passed.</summary>
    public ButtonOrder Wait(bool stopped, TimeSpan now)
    {
        _begun = stopped && now - _pressedAt <= LongestPause ? _begun : ButtonOrder.None;
        if (_presses == 0 || now - _pressedAt < Pause)
        {
            return ButtonOrder.None;
        }

        ButtonOrder group = stopped ? Group : ButtonOrder.None;
        ButtonOrder given = group == _begun && group != ButtonOrder.ArmAndOpen ? group : ButtonOrder.None;
        (_presses, _isSpoilt, _begun) = (0, false, given == ButtonOrder.None ? group : ButtonOrder.None);
        return given;
    }
}
