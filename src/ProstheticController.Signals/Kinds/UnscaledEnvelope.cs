using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Signals.Kinds;

/// <summary>An envelope in a profile of the first release, which has the features of raw EMG and no norms for its electrodes.</summary>
internal sealed class UnscaledEnvelope : SignalKind
{
    public override string Name => Envelope.Name;

    public override string Title => Envelope.Title;

    public override bool IsSmooth => true;

    public override bool HasSymptoms => false;

    public override bool HasPatterns => false;

    public override float? Zero(FrontEndSettings settings) => 0;

    public override string Describe(FrontEndSettings settings) => Envelope.Describe(settings);

    /// <summary>Trials are used whole.</summary>
    public override bool[] FindActive(double[] energy, double restEnergy) => [.. energy.Select(_ => true)];

    public override ElectrodeFault Diagnose(
        in Reading now,
        ElectrodeNorm norm,
        Comparison others,
        (ElectrodeFault Fault, ElectrodeFault Suspicion) known
    ) => ElectrodeFault.None;
}
