using System.Device.Pwm;
using Iot.Device.ServoMotor;

namespace ProstheticController.Devices.Pwm;

/// <summary>One open servo. It gets no pulse until its joint first moves, so that nothing twitches at start-up.</summary>
internal sealed class Servo : IDisposable
{
    private const int FrameHz = 50;

    private readonly ServoWiring _wiring;
    private readonly ServoMotor _motor;
    private bool _running;

    /// <param name="believed">Where it is, unless the channel says otherwise.</param>
    public Servo(ServoWiring wiring, float believed)
    {
        _wiring = wiring;
        int chip = SysfsPwm.FindChip(wiring.Chip, wiring.Channel);
        try
        {
            // A killed process leaves its pulses running, and opening the channel at another width would jerk the joint.
            (double? pulseUs, _running) = SysfsPwm.Leftover(chip, wiring.Channel);
            float? found = pulseUs is { } width ? wiring.PositionOf(width) : null;
            if (_running && found is null)
            {
                File.WriteAllText($"{SysfsPwm.ChannelPath(chip, wiring.Channel)}/enable", "0");
                _running = false;
            }

            Position = found ?? believed;

            // The library's defaults, 400 Hz at half duty, must never reach a servo.
            _motor = new ServoMotor(
                PwmChannel.Create(chip, wiring.Channel, FrameHz, wiring.PulseUs(Position) * 1e-6 * FrameHz)
            );
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or TimeoutException)
        {
            throw new InputException(
                $"{SysfsPwm.ChannelPath(chip, wiring.Channel)}: cannot be used ({error.Message}); "
                    + "add this user to the gpio group, and stop any other program that drives it",
                error
            );
        }
    }

    public float Position { get; private set; }

    public void MoveTo(float position)
    {
        if (_wiring.PulseUs(position) != _wiring.PulseUs(Position))
        {
            _motor.WritePulseWidth(_wiring.PulseUs(position));
            if (!_running)
            {
                _motor.Start();
                _running = true;
            }
        }

        Position = position;
    }

    /// <summary>Ends the pulses, which would otherwise outlive the process.</summary>
    public void Dispose()
    {
        try
        {
            _motor.Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The channel is gone already, and the other servos must still be released.
        }
    }
}
