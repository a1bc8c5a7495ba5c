using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Bridge;

/// <summary>What moves one joint, and on which of the bridge's outputs.</summary>
internal abstract record JointWiring(int Joint, int Channel)
{
    public abstract string Name { get; }

    protected static int ReadChannel(Settings settings) =>
        settings.Whole("channel", 0, OutputSetting.Outputs - 1)
        ?? throw settings.Error(
            "channel",
            $"is missing; give the bridge's output, from 0 to {OutputSetting.Outputs - 1}"
        );
}

/// <param name="MinPulseUs">The pulse at position 0. It is the longer one for a servo mounted the other way.</param>
/// <param name="MaxPulseUs">The pulse at position 1.</param>
/// <param name="StartPosition">Where the servo is taken to be at start-up, if the bridge is not holding it.</param>
internal sealed record WiredServo(
    int Joint,
    int Channel,
    int MinPulseUs = 1000,
    int MaxPulseUs = 2000,
    float? StartPosition = null
) : JointWiring(Joint, Channel)
{
    public override string Name => $"{Limb.Joints[Joint]} servo";

    public static WiredServo Read(int joint, Settings settings)
    {
        int? Pulse(string name) => settings.Whole(name, OutputSetting.ShortestPulseUs, OutputSetting.LongestPulseUs);

        settings.Allow("channel", "min_pulse_us", "max_pulse_us", "start_position");
        var servo = new WiredServo(joint, ReadChannel(settings));
        servo = servo with
        {
            MinPulseUs = Pulse("min_pulse_us") ?? servo.MinPulseUs,
            MaxPulseUs = Pulse("max_pulse_us") ?? servo.MaxPulseUs,
            StartPosition = (float?)settings.Number("start_position", 0, 1),
        };
        return servo.MinPulseUs != servo.MaxPulseUs
            ? servo
            : throw settings.Error("max_pulse_us", "equals min_pulse_us; give the pulses at the two ends of travel");
    }

    public OutputSetting At(float position) =>
        new(OutputMode.Servo, (short)Math.Round(double.Lerp(MinPulseUs, MaxPulseUs, position)));

    /// <summary>The nearer end of travel for a pulse beyond it, and null if there is no pulse.</summary>
    public float? PositionOf(OutputSetting setting) =>
        setting.Mode == OutputMode.Servo
            ? Math.Clamp((float)(setting.Value - MinPulseUs) / (MaxPulseUs - MinPulseUs), 0, 1)
            : null;
}

/// <param name="FullSpeedPerS">The ranges that the joint would cover in a second at full duty.</param>
internal sealed record WiredMotor(int Joint, int Channel, double FullSpeedPerS, double MaxDuty, bool IsReversed)
    : JointWiring(Joint, Channel)
{
    private const double Permille = 1000;
    private const double MostDuty = OutputSetting.MostDutyPermille / Permille;

    public override string Name => $"{Limb.Joints[Joint]} motor";

    public static WiredMotor Read(int joint, Settings settings) =>
        new(
            joint,
            ReadChannel(settings.Allow("channel", "full_speed", "max_duty", "reversed")),
            settings.Number("full_speed", 0.05, 20) ?? 1,
            settings.Number("max_duty", 0, MostDuty) ?? MostDuty,
            settings.Flag("reversed") ?? false
        );

    public OutputSetting At(float velocity)
    {
        double duty = Math.Clamp(velocity / FullSpeedPerS, -MaxDuty, MaxDuty);
        return new OutputSetting(OutputMode.Motor, (short)Math.Round(Permille * (IsReversed ? -duty : duty)));
    }
}
