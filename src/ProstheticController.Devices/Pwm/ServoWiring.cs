using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Pwm;

/// <summary>One joint's servo on a hardware PWM channel.</summary>
/// <param name="Chip">Null for the chip behind the Pi's header.</param>
/// <param name="MinPulseUs">The pulse at position 0. It is the longer of the two for a servo mounted the other way.</param>
/// <param name="MaxPulseUs">The pulse at position 1.</param>
/// <param name="StartPosition">Where the servo is taken to be at start-up, since it cannot tell.</param>
public sealed record ServoWiring(int Joint, int? Chip, int Channel, int MinPulseUs, int MaxPulseUs, float StartPosition)
{
    private const int ShortestPulseUs = 400;
    private const int LongestPulseUs = 2600;

    /// <summary>Reads the config file's <c>pwm</c> section.</summary>
    public static IReadOnlyList<ServoWiring> ReadAll(Settings pwm)
    {
        List<ServoWiring> servos = [];
        foreach (
            (string joint, Settings servo) in pwm.Allow("servos").Section("servos")?.Allow(Limb.Joints).Sections() ?? []
        )
        {
            servo.Allow("chip", "channel", "min_pulse_us", "max_pulse_us", "start_position");
            var wiring = new ServoWiring(
                Limb.Joints.IndexOf(joint),
                servo.Whole("chip", 0, 255),
                servo.Whole("channel", 0, 255)
                    ?? throw servo.Error("channel", "is missing; give the PWM channel, such as 0"),
                servo.Whole("min_pulse_us", ShortestPulseUs, LongestPulseUs) ?? 1000,
                servo.Whole("max_pulse_us", ShortestPulseUs, LongestPulseUs) ?? 2000,
                (float)(servo.Number("start_position", 0, 1) ?? Limb.Midway)
            );
            if (wiring.MinPulseUs == wiring.MaxPulseUs)
            {
                throw servo.Error("max_pulse_us", "equals min_pulse_us; give the pulses at the two ends of travel");
            }

            if (
                servos.Find(other =>
                    other.Channel == wiring.Channel && (other.Chip ?? wiring.Chip) == (wiring.Chip ?? other.Chip)
                ) is
                { } taken
            )
            {
                throw servo.Error("channel", $"is also that of {Limb.Joints[taken.Joint]}; give each servo its own");
            }

            servos.Add(wiring);
        }

        return servos;
    }

    public int PulseUs(float position) => (int)Math.Round(double.Lerp(MinPulseUs, MaxPulseUs, position));

    /// <summary>Null for a pulse outside this servo's travel.</summary>
    public float? PositionOf(double pulseUs) =>
        (float)((pulseUs - MinPulseUs) / (MaxPulseUs - MinPulseUs)) is >= 0 and <= 1 and float position
            ? position
            : null;
}
