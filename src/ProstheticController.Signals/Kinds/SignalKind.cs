using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Signals.Kinds;

/// <summary>What electrodes deliver. Each kind supplies its filters, its onsets and the symptoms of a failed electrode.</summary>
internal abstract class SignalKind
{
    public static SignalKind RawEmg { get; } = new RawEmg();

    public static SignalKind Envelope { get; } = new Envelope();

    /// <summary>The value from which samples are measured; null to take each channel's first.</summary>
    public abstract float? Zero { get; }

    /// <summary>The shortest window that a fit chooses by itself.</summary>
    public abstract double LeastWindowMs { get; }

    /// <summary>A working electrode may keep one value while the wearer rests.</summary>
    public abstract bool MayLieStill { get; }

    /// <summary>The electrode has already averaged away the noise that pooling would, so a fit has none to discount.</summary>
    public virtual bool IsSmooth => false;

    /// <summary>Failed electrodes can be told from working ones.</summary>
    public abstract bool HasSymptoms { get; }

    /// <summary>What a user must know before they wear a profile of this kind, if anything.</summary>
    public virtual string? Caveat => null;

    /// <summary>Raw EMG needs a faster rate than an envelope does.</summary>
    public static SignalKind At(double rateHz) => rateHz < SensorLayout.MinRateHz ? Envelope : RawEmg;

    public abstract Biquad[] Filters(FrontEndSettings settings, double rateHz);

    /// <summary>Its filtering, in a few words.</summary>
    public abstract string Describe(FrontEndSettings settings);

    /// <inheritdoc cref="OnsetDetector.FindActive"/>
    public abstract bool[] FindActive(double[] energy, double restEnergy);

    /// <inheritdoc cref="Symptoms.Diagnose"/>
    public abstract ElectrodeFault Diagnose(in Reading now, ElectrodeNorm norm, Comparison others, bool wasFlat);
}
