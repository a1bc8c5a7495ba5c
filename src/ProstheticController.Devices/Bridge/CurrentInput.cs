using ProstheticController.Control.Configuration;
using ProstheticController.Devices.Current;

namespace ProstheticController.Devices.Bridge;

/// <summary>One of the bridge's analogue inputs, on which a sensor gives the current of one joint's motor.</summary>
/// <param name="Input">0 is A0.</param>
/// <param name="ZeroCounts">With no current, from mid-scale.</param>
internal sealed record CurrentInput(int Joint, int Input, double ZeroCounts, double AmpsPerCount, ForceScale Scale)
{
    /// <summary>A servo draws in bursts, one for each frame of 20 ms.</summary>
    private const double MeanOverS = 0.02;

    public static CurrentInput Read(int joint, Settings settings, double supplyVolts)
    {
        settings.Allow(["input", "volts_per_amp", "zero_volts", .. ForceScale.SettingNames]);
        double voltsPerCount = supplyVolts / (2 * BridgeReport.MidScaleCounts);
        return new(
            joint,
            settings.Whole("input", 1, BridgeReport.MostChannels - 1)
                ?? throw settings.Error(
                    "input",
                    "is missing",
                    "give the analogue input after the last electrode's, such as 7 for A7"
                ),
            ((settings.Number("zero_volts", 0, supplyVolts) ?? 0) / voltsPerCount) - BridgeReport.MidScaleCounts,
            voltsPerCount / (settings.Number("volts_per_amp", 0.01, 20) ?? 1),
            ForceScale.Usual.With(settings)
        );
    }

    public static int ReportsNeeded(BridgeReport latest) =>
        (int)Math.Ceiling(MeanOverS * latest.Layout.RateHz / BridgeReport.Scans);

    /// <summary>NaN if the bridge does not sample the input.</summary>
    public double AmpsIn(IEnumerable<BridgeReport> reports) =>
        reports
            .SelectMany(report => report.Samples.Where((_, at) => at % report.Layout.Channels == Input))
            .Select(counts => (counts - ZeroCounts) * AmpsPerCount)
            .DefaultIfEmpty(double.NaN)
            .Average();
}
