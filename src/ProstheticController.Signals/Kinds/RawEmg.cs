using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Signals.Kinds;

/// <summary>The muscles' own voltage, which swings about an offset that means nothing.</summary>
internal sealed class RawEmg : SignalKind
{
    public override string Name => "raw";

    public override string Title => "raw EMG";

    public override bool IsSmooth => false;

    /// <summary>Measuring from the first sample spares the high-pass a step from zero to the sensor's offset.</summary>
    public override float? Zero(FrontEndSettings settings) => null;

    public override Biquad[] Filters(FrontEndSettings settings, double rateHz) => settings.DesignFilters(rateHz);

    public override string Describe(FrontEndSettings settings) => $"{settings.MainsHz} Hz notch";

    public override bool[] FindActive(double[] energy, double restEnergy) =>
        OnsetDetector.FindActive(energy, restEnergy);

    public override InterferenceSigns NewInterferenceSigns(SensorLayout layout) => new RawInterference(layout);

    public override ElectrodeFault Diagnose(
        in Reading now,
        ElectrodeNorm norm,
        Comparison others,
        (ElectrodeFault Fault, ElectrodeFault Suspicion) known
    ) => Symptoms.Diagnose(now, norm, others, known);
}
