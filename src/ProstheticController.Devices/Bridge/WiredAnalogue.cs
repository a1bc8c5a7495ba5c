using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Bridge;

/// <summary>A commercial hand or wrist, which takes an open and a close line as if from two envelope electrodes.</summary>
/// <param name="OnVolts">At which it starts to move.</param>
/// <param name="FullVolts">At which it has its full speed. A line never goes higher.</param>
/// <param name="FullSpeedPerS">The ranges that it covers in a second at that voltage.</param>
/// <param name="SupplyVolts">What a duty of 1 would give.</param>
internal sealed record WiredAnalogue(
    int Joint,
    int Channel,
    double OnVolts,
    double FullVolts,
    double FullSpeedPerS,
    bool IsReversed,
    double SupplyVolts
) : JointWiring(Joint, Channel)
{
    /// <summary>Of full speed. A joint that is settling on a position asks for less, and must not keep the hand switched on.</summary>
    private const double LeastShare = 0.01;

    public override string Name => $"{Limb.Names[Joint]} analogue lines";

    public static WiredAnalogue Read(int joint, Settings settings, double supplyVolts)
    {
        // The defaults are what is commonly said of such hands. No maker's manual has confirmed them.
        double mostVolts = Math.Round(MostDuty * supplyVolts, 3);
        var lines = new WiredAnalogue(
            joint,
            ReadChannel(settings.Allow("channel", "on_volts", "full_volts", "full_speed", "reversed")),
            settings.Number("on_volts", 0, mostVolts) ?? 0.5,
            settings.Number("full_volts", 0, mostVolts) ?? 1.5,
            ReadFullSpeed(settings),
            settings.Flag("reversed") ?? false,
            supplyVolts
        );
        return lines.FullVolts > lines.OnVolts
            ? lines
            : throw settings.Error(
                "full_volts",
                $"is {lines.FullVolts}, which is not above the {lines.OnVolts} of on_volts",
                "take both from the hand's manual"
            );
    }

    public OutputSetting At(float velocity)
    {
        double share = Math.Min(1, Math.Abs(velocity) / FullSpeedPerS);
        double volts = share < LeastShare ? 0 : double.Lerp(OnVolts, FullVolts, share);
        int line = Math.Sign(IsReversed ? -velocity : velocity);
        return new OutputSetting(OutputMode.Analogue, (short)(line * Math.Round(Permille * volts / SupplyVolts)));
    }
}
