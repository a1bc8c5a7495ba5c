using Iot.Device.ServoMotor;

namespace ProstheticController.Devices.Pwm;

/// <summary>Servo pulses from the board's own PWM.</summary>
/// <param name="letsGo">As in <see cref="Load"/>.</param>
internal sealed class HardwarePulses(PwmPort port, bool letsGo = true) : IPulses
{
    private ServoMotor? _motor;
    private bool _started;

    public string Description => port.ToString();

    public PwmPort Port => port;

    public double? LeftoverUs() => port.PulseUs;

    public void Open(int pulseUs, bool carryOn)
    {
        if (!carryOn)
        {
            port.Disable();
        }

        // One that failed is left to the collector: disposing it would end the pulses that may still hold the joint.
        _started = port.IsEnabled;
        _motor = new ServoMotor(port.Open(IPulses.FrameHz, pulseUs * 1e-6 * IPulses.FrameHz));
    }

    public void Send(int pulseUs)
    {
        _motor!.WritePulseWidth(pulseUs);
        if (!_started)
        {
            _motor.Start();
            _started = true;
        }
    }

    /// <summary>The board's own PWM cannot be unplugged.</summary>
    public void Check() { }

    public void Cut() => port.Disable(keepsPulse: true);

    public void Examine() => port.Examine();

    public void Dispose()
    {
        if (_motor is not null && letsGo)
        {
            BestEffort.Run(Cut, _motor.Dispose);
        }
    }
}
