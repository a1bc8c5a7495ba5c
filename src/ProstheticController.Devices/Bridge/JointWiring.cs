using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Bridge;

/// <summary>What moves one joint, and on which of the bridge's outputs.</summary>
internal abstract record JointWiring(int Joint, int Channel)
{
    protected const double Permille = 1000;
    protected const double MostDuty = OutputSetting.MostDutyPermille / Permille;

    public abstract string Name { get; }

    protected static double ReadFullSpeed(Settings settings) => settings.Number("full_speed", 0.05, 20) ?? 1;

    protected static int ReadChannel(Settings settings, int count = OutputSetting.Outputs) =>
        settings.Whole("channel", 0, count - 1)
        ?? throw settings.Error("channel", "is missing", $"give the bridge's output, from 0 to {count - 1}");
}

internal sealed record WiredServo(int Joint, int Channel, PulseRange Range) : JointWiring(Joint, Channel)
{
    public override string Name => $"{Limb.Names[Joint]} servo";

    public static WiredServo Read(int joint, Settings settings) =>
        new(
            joint,
            ReadChannel(settings.Allow(["channel", .. PulseRange.SettingNames]), OutputSetting.Servos),
            PulseRange.Read(settings, OutputSetting.ShortestPulseUs, OutputSetting.LongestPulseUs)
        );

    public OutputSetting At(float position) => new(OutputMode.Servo, (short)Range.PulseUs(position));

    /// <summary>The nearer end of travel for a pulse beyond it, and null if there is no pulse.</summary>
    public float? PositionOf(OutputSetting setting) =>
        setting.Mode == OutputMode.Servo ? Range.NearestPosition(setting.Value) : null;
}

/// <param name="FullSpeedPerS">The ranges that the joint would cover in a second at full duty.</param>
internal sealed record WiredMotor(int Joint, int Channel, double FullSpeedPerS, double MaxDuty, bool IsReversed)
    : JointWiring(Joint, Channel)
{
    public override string Name => $"{Limb.Names[Joint]} motor";

    public static WiredMotor Read(int joint, Settings settings) =>
        new(
            joint,
            ReadChannel(settings.Allow("channel", "full_speed", "max_duty", "reversed")),
            ReadFullSpeed(settings),
            settings.Number("max_duty", 0, MostDuty) ?? MostDuty,
            settings.Flag("reversed") ?? false
        );

    public OutputSetting At(float velocity)
    {
        double duty = Math.Clamp(velocity / FullSpeedPerS, -MaxDuty, MaxDuty);
        return new OutputSetting(OutputMode.Motor, (short)Math.Round(Permille * (IsReversed ? -duty : duty)));
    }
}
