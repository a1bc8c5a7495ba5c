using ProstheticController.Control.Configuration;
using ProstheticController.Devices.Gpio;

namespace ProstheticController.Devices.Pwm;

/// <summary>A DC motor on an H-bridge that takes PWM for speed, and one or two pins for direction.</summary>
/// <param name="ForwardPin">High while the joint moves towards 1.</param>
/// <param name="ReversePin">High while it moves towards 0, on a bridge that has such a pin.</param>
/// <param name="MinDuty">At which the motor just turns.</param>
/// <param name="FullSpeed">Ranges per second at <paramref name="MaxDuty"/>.</param>
/// <param name="MinSwitchPin">A normally closed switch to ground, so that a broken wire stops the motor too.</param>
internal sealed record MotorWiring(
    PwmPort Port,
    int? GpioChip,
    int ForwardPin,
    int? ReversePin,
    int? MinSwitchPin,
    int? MaxSwitchPin,
    int FrequencyHz,
    double MinDuty,
    double MaxDuty,
    double FullSpeed,
    TimeSpan DeadTime,
    float? StartPosition
)
{
    public IEnumerable<int> Pins => new[] { ForwardPin, ReversePin, MinSwitchPin, MaxSwitchPin }.OfType<int>();

    public static MotorWiring Read(Settings motor)
    {
        motor.Allow([
            .. PwmPort.SettingNames,
            "gpio_chip",
            "forward_pin",
            "reverse_pin",
            "min_switch_pin",
            "max_switch_pin",
            "frequency_hz",
            "min_duty",
            "max_duty",
            "full_speed",
            "dead_time_ms",
            "start_position",
        ]);
        double maxDuty = motor.Number("max_duty", 0, 1) ?? 1;
        return new MotorWiring(
            PwmPort.Read(motor),
            motor.Whole("gpio_chip", 0, 255),
            GpioPins.Pin(motor, "forward_pin")
                ?? throw motor.Error("forward_pin", "is missing", "give the GPIO of the bridge's direction input"),
            GpioPins.Pin(motor, "reverse_pin"),
            GpioPins.Pin(motor, "min_switch_pin"),
            GpioPins.Pin(motor, "max_switch_pin"),
            motor.Whole("frequency_hz", 100, 100_000) ?? 20_000,
            motor.Number("min_duty", 0, maxDuty) ?? 0,
            maxDuty,
            motor.Number("full_speed", 0.05, 10) ?? 1,
            TimeSpan.FromMilliseconds(motor.Number("dead_time_ms", 1, 1000) ?? 50),
            (float?)motor.Number("start_position", 0, 1)
        );
    }

    public double Duty(float velocity) => double.Lerp(MinDuty, MaxDuty, Math.Min(1, Math.Abs(velocity) / FullSpeed));
}
