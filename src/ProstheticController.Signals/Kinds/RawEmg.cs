using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Signals.Kinds;

/// <summary>The muscles' own voltage, which swings about an offset that means nothing.</summary>
internal sealed class RawEmg : SignalKind
{
    /// <summary>Measuring from the first sample spares the high-pass a step from zero to the sensor's offset.</summary>
    public override float? Zero => null;

    public override double LeastWindowMs => FrontEndSettings.MinWindowMs;

    public override bool MayLieStill => false;

    public override bool HasSymptoms => true;

    public override Biquad[] Filters(FrontEndSettings settings, double rateHz) => settings.DesignFilters(rateHz);

    public override string Describe(FrontEndSettings settings) => $"{settings.MainsHz} Hz notch";

    public override bool[] FindActive(double[] energy, double restEnergy) =>
        OnsetDetector.FindActive(energy, restEnergy);

    public override ElectrodeFault Diagnose(in Reading now, ElectrodeNorm norm, Comparison others, bool wasFlat) =>
        Symptoms.Diagnose(now, norm, others, wasFlat);
}
