namespace ProstheticController.Devices.Pwm;

/// <summary>A servo gets no pulse until its joint first moves, so that nothing twitches at start-up.</summary>
internal sealed class Servo(int joint, PulseRange range, IPulses pulses) : IJointDrive
{
    private float _position;
    private bool _opened;
    private bool _working;

    public int Joint => joint;

    public string Description => $"servo on {pulses.Description}";

    public PwmPort? Port => pulses.Port;

    public float Connect(float believed)
    {
        if (!_working)
        {
            // A killed process leaves its pulses running, and opening the channel at another width would jerk the joint.
            float? found = pulses.LeftoverUs() is { } pulseUs ? range.PositionOf(pulseUs) : null;
            _position = found ?? (_opened ? _position : range.StartPosition ?? believed);
            pulses.Open(range.PulseUs(_position), carryOn: _opened || found is not null);
            (_opened, _working) = (true, true);
        }

        return _position;
    }

    public void Follow(float position, float velocity)
    {
        _working = false;
        if (range.PulseUs(position) == range.PulseUs(_position))
        {
            pulses.Check();
        }
        else
        {
            pulses.Send(range.PulseUs(position));
        }

        (_position, _working) = (position, true);
    }

    /// <summary>Left alone, it holds.</summary>
    public void Halt() { }

    /// <summary>One that bears a load goes on holding it.</summary>
    public void Cut()
    {
        if (range.LetsGoOf(joint))
        {
            pulses.Cut();
        }
    }

    public void Examine() => pulses.Examine();

    public void Dispose() => pulses.Dispose();
}
