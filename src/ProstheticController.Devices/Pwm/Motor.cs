using System.Device.Pwm;
using ProstheticController.Devices.Gpio;

namespace ProstheticController.Devices.Pwm;

/// <summary>A DC motor, driven by velocity. No duty means stop, whatever the direction pins say.</summary>
/// <remarks>
/// The library's <c>DCMotor</c> has no dead time, starts a channel at whatever duty it has, and reverses by
/// inverting the duty, so that losing the PWM would mean full speed.
/// </remarks>
internal sealed class Motor(int joint, MotorWiring wiring, TimeProvider time) : IJointDrive
{
    private GpioPins? _pins;
    private PwmChannel? _speed;
    private float? _position = wiring.StartPosition;
    private int _direction;
    private double _duty;
    private long _stoppedAt;
    private bool _working;

    public int Joint => joint;

    public string Description => $"motor on {wiring.Port}";

    public PwmPort Port => wiring.Port;

    public float Connect(float believed)
    {
        if (!_working)
        {
            Dispose();

            // The speed comes first: a killed process may have left the motor running.
            wiring.Port.Disable();
            _speed = wiring.Port.Open(wiring.FrequencyHz, duty: 0);
            _pins = new GpioPins(wiring.GpioChip);
            _pins.OpenOutputs(wiring.ForwardPin, wiring.ReversePin);
            _pins.OpenInputs(wiring.MinSwitchPin, wiring.MaxSwitchPin);
            _speed.Start();
            (_direction, _duty, _stoppedAt, _working) = (0, 0, time.GetTimestamp(), true);
        }

        return (IsAtEnd(-1), IsAtEnd(1)) switch
        {
            (true, false) => 0,
            (false, true) => 1,
            _ => _position ?? believed,
        };
    }

    public void Follow(float position, float velocity)
    {
        _working = false;
        int wanted = IsAtEnd(Math.Sign(velocity)) ? 0 : Math.Sign(velocity);
        if (wanted != 0 && wanted != _direction && _duty == 0 && time.GetElapsedTime(_stoppedAt) >= wiring.DeadTime)
        {
            Point(wanted);
        }

        SetDuty(wanted != 0 && wanted == _direction ? wiring.Duty(velocity) : 0);
        (_position, _working) = (position, true);
    }

    /// <summary>A lone direction pin stays as it is, since low means reverse there. Two that are low stop the motor.</summary>
    public void Halt() =>
        BestEffort.Run(
            () => SetDuty(0),
            () =>
            {
                if (wiring.ReversePin is not null)
                {
                    Point(0);
                }
            }
        );

    public void Cut()
    {
        bool isOff = false;
        try
        {
            wiring.Port.Disable();
            isOff = true;
        }
        finally
        {
            // A running service keeps its pins, but without PWM they move nothing.
            if (isOff || wiring.ReversePin is not null)
            {
                BestEffort.Run(LowerPins);
            }
        }

        void LowerPins()
        {
            using var pins = new GpioPins(wiring.GpioChip);
            pins.OpenOutputs(wiring.ForwardPin, wiring.ReversePin);
        }
    }

    public void Examine()
    {
        wiring.Port.Examine();
        GpioPins.Examine(wiring.GpioChip, wiring.Pins);
    }

    public void Dispose()
    {
        Halt();
        if (_speed is not null)
        {
            BestEffort.Run(() => wiring.Port.Disable(), _speed.Dispose, () => Point(0), () => _pins?.Dispose());
        }

        (_speed, _pins) = (null, null);
    }

    private bool IsAtEnd(int direction) =>
        direction != 0 && (direction < 0 ? wiring.MinSwitchPin : wiring.MaxSwitchPin) is { } pin && _pins!.IsHigh(pin);

    private void SetDuty(double duty)
    {
        if (duty != _duty && _speed is not null)
        {
            _speed.DutyCycle = duty;
            (_duty, _stoppedAt) = (duty, time.GetTimestamp());
        }
    }

    /// <summary>One pin falls before the other rises, so that both are never high.</summary>
    private void Point(int direction)
    {
        _direction = 0;
        _pins?.Set(direction > 0 ? wiring.ReversePin : wiring.ForwardPin, false);
        _pins?.Set(direction > 0 ? wiring.ForwardPin : wiring.ReversePin, direction != 0);
        _direction = direction;
    }
}
