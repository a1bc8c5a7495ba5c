using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Signals.Kinds;

/// <summary>EMG that the electrode has rectified and smoothed. Its level is its meaning, so it is not filtered.</summary>
internal sealed class Envelope : SignalKind
{
    /// <summary>A contraction holds from this share of the way from rest to its plateau. Below that, its shape is still forming.</summary>
    private const double ActiveShare = 0.5;

    // In deviations of the calibration's signal, which are about half of a contraction.
    private const double LeastRise = 0.1;
    private const double MostStir = 0.3;

    public override string Name => "envelope";

    public override string Title => "envelopes";

    public override bool IsSmooth => true;

    /// <summary>A converter's noise on a stuck line is less than this, and a muscle's tremor is more.</summary>
    public override float StillShare => 0.005f;

    /// <summary>At an onset, one electrode can lead the others by a few tenths of a second.</summary>
    public override double ConfirmMs => 400;

    public override FrontEndSettings Suit(
        FrontEndSettings settings,
        IReadOnlyList<float[]> recordings,
        SensorLayout layout,
        ChannelSet unused
    ) => settings with { Envelope = settings.Envelope ?? EnvelopeScale.Of(recordings, layout, unused) };

    public override float? Zero(FrontEndSettings settings) => settings.Envelope!.Zero;

    public override string Describe(FrontEndSettings settings) => "taken as envelopes";

    public override (int First, int Second, int Band)[] Subjects(int channels) =>
        [.. Enumerable.Range(0, channels).Select(channel => (channel, channel, -1))];

    public override IFeatures NewFeatures(
        SensorLayout layout,
        FrontEndSettings settings,
        double typicalPower,
        CovarianceForm form
    ) => new LevelFeatures(settings.Envelope!.Floor, typicalPower);

    /// <summary>The mean of the channels' levels.</summary>
    public override double[] Energy(Signal signal, ReadOnlySpan<float> scale)
    {
        double[] levels = new double[signal.Length];
        for (int channel = 0; channel < scale.Length; channel++)
        {
            ReadOnlySpan<float> samples = signal.Whole[channel];
            for (int at = 0; at < samples.Length; at++)
            {
                levels[at] += samples[at] / scale[channel] / scale.Length;
            }
        }

        return levels;
    }

    /// <summary>The threshold is on a linear scale, since rest may be zero.</summary>
    public override bool[] FindActive(double[] energy, double restEnergy)
    {
        double rise = OnsetDetector.Quantile(energy, 0.7) - restEnergy;
        return [.. energy.Select(level => rise < LeastRise || level > restEnergy + (ActiveShare * rise))];
    }

    /// <summary>An envelope dies away slowly, so a rest can begin with the end of a motion.</summary>
    public override bool IsAtRest(double energy, double restEnergy) => energy < restEnergy + MostStir;

    public override InterferenceSigns NewInterferenceSigns(SensorLayout layout) => new EnvelopeInterference(layout);

    public override ElectrodeFault Diagnose(
        in Reading now,
        ElectrodeNorm norm,
        Comparison others,
        (ElectrodeFault Fault, ElectrodeFault Suspicion) known
    ) =>
        EnvelopeSymptoms.Diagnose(
            now,
            norm,
            others,
            known.Fault == ElectrodeFault.None ? known.Suspicion : known.Fault
        );

    public override bool LooksWell(in Reading now, ElectrodeNorm norm, Comparison others) =>
        EnvelopeSymptoms.LooksWell(now, norm, others);
}
