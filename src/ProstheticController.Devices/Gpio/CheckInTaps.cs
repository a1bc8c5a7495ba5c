namespace ProstheticController.Devices.Gpio;

/// <summary>
/// The taps that ask for a check-in: exactly three on a stopped limb, a pause in which the LED goes dark, and exactly
/// three more. Jabbing at the button has no such rhythm, and no tap is long enough to arm the limb.
/// </summary>
internal sealed class CheckInTaps
{
    private const int TapsInGroup = 3;

    /// <summary>A button that is left alone for this long ends a group of taps.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>The second group must begin this soon after the first.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    private TimeSpan _pressedAt;
    private int _presses;
    private bool _isSpoilt;

    /// <summary>The first three have been given, and the others may come.</summary>
    public bool IsHalfway { get; private set; }

    /// <param name="isTap">It was short, and began on a stopped limb.</param>
    public void Add(bool isTap, TimeSpan endedAt) =>
        (_presses, _isSpoilt, _pressedAt) = (_presses + 1, _isSpoilt || !isTap, endedAt);

    /// <summary>For each moment at which the button is free. True once, when the last pause has passed.</summary>
    public bool Wait(bool stopped, TimeSpan now)
    {
        IsHalfway &= stopped && now - _pressedAt <= LongestPause;
        if (_presses == 0 || now - _pressedAt < Pause)
        {
            return false;
        }

        bool isGroup = _presses == TapsInGroup && !_isSpoilt && stopped;
        bool isAsked = isGroup && IsHalfway;
        (_presses, _isSpoilt, IsHalfway) = (0, false, isGroup && !isAsked);
        return isAsked;
    }
}
