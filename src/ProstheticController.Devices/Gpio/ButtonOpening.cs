using ProstheticController.Control.Loop;

namespace ProstheticController.Devices.Gpio;

/// <summary>
/// Opens the hand for a wearer who has only the button. They cannot hold it down, since any press stops the limb, so
/// this goes on asking for them.
/// </summary>
internal sealed class ButtonOpening(ControlLoop loop)
{
    /// <summary>Enough for the hand's whole range.</summary>
    private static readonly TimeSpan Lasts = TimeSpan.FromSeconds(5);

    private (TimeSpan Until, int Stops)? _asking;

    public void Begin(TimeSpan now)
    {
        _asking = (now + Lasts, loop.Stops);
        loop.Arm();
    }

    /// <summary>For each poll of the button. A stop or a lock, from anywhere, ends it for good.</summary>
    public void Follow(TimeSpan now)
    {
        if (_asking is (TimeSpan until, int stops) && now < until && loop.Stops == stops && !loop.IsHandLocked)
        {
            loop.Open();
        }
        else
        {
            _asking = null;
        }
    }
}
