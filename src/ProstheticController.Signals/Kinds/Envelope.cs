using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Signals.Kinds;

/// <summary>EMG that the electrode has rectified and smoothed. Its level is its meaning, so nothing is taken from it.</summary>
internal sealed class Envelope : SignalKind
{
    public override float? Zero => 0;

    /// <summary>A shorter one would have too few samples.</summary>
    public override double LeastWindowMs => 200;

    public override bool MayLieStill => true;

    public override bool IsSmooth => true;

    public override bool HasSymptoms => false;

    public override string Caveat =>
        $"at under {SensorLayout.MinRateHz} Hz the signal is taken to be an envelope: it is not filtered, and failed electrodes are not noticed";

    public override Biquad[] Filters(FrontEndSettings settings, double rateHz) => [];

    public override string Describe(FrontEndSettings settings) => "taken as envelopes";

    /// <summary>The onset detector needs raw EMG, so trials are used whole.</summary>
    public override bool[] FindActive(double[] energy, double restEnergy) => [.. energy.Select(_ => true)];

    public override ElectrodeFault Diagnose(in Reading now, ElectrodeNorm norm, Comparison others, bool wasFlat) =>
        ElectrodeFault.None;
}
