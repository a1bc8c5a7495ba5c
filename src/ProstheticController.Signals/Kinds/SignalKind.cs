using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Signals.Kinds;

/// <summary>What electrodes deliver. Each kind supplies its filters, features and onsets, and the symptoms of a failed electrode.</summary>
internal abstract class SignalKind
{
    public static SignalKind RawEmg { get; } = new RawEmg();

    public static SignalKind Envelope { get; } = new Envelope();

    /// <inheritdoc cref="Kinds.UnscaledEnvelope"/>
    public static SignalKind UnscaledEnvelope { get; } = new UnscaledEnvelope();

    /// <summary>As <c>--signal</c> takes it.</summary>
    public abstract string Name { get; }

    /// <summary>What to call it in a sentence.</summary>
    public abstract string Title { get; }

    /// <summary>It is a level, which the electrode has already smoothed, and which may keep one value while the wearer rests.</summary>
    public abstract bool IsSmooth { get; }

    /// <summary>Failed electrodes can be told from working ones.</summary>
    public virtual bool HasSymptoms => true;

    /// <summary>A motion keeps its pattern of features at any effort, so that they can be moved and learnt.</summary>
    public virtual bool HasPatterns => true;

    /// <summary>A sample that is within this share of an earlier one has not changed.</summary>
    public virtual float StillShare => 0;

    /// <summary>All that the rate alone says: raw EMG needs a faster one than an envelope does.</summary>
    public static SignalKind At(double rateHz) => rateHz < SensorLayout.MinRateHz ? Envelope : RawEmg;

    /// <exception cref="InputException">There is none of that name.</exception>
    public static SignalKind Named(string name) =>
        Array.Find([RawEmg, Envelope], kind => kind.Name == name)
        ?? throw new InputException(
            $"there is no signal {InputException.Quote(name)}",
            Spelling.Remedy(name, [RawEmg.Name, Envelope.Name])
        );

    /// <exception cref="InputException">A stream at this rate cannot carry it.</exception>
    public void RequireRate(double rateHz)
    {
        if (!IsSmooth && At(rateHz).IsSmooth)
        {
            throw new InputException(
                $"{Title} needs {SensorLayout.MinRateHz} Hz or more, and this signal has {rateHz:0.###} Hz",
                "check its rate, or leave out --signal"
            );
        }
    }

    /// <summary>Adds to the settings what this kind must learn from a calibration.</summary>
    /// <param name="recordings">Raw frames, one after another.</param>
    public virtual FrontEndSettings Suit(
        FrontEndSettings settings,
        IReadOnlyList<float[]> recordings,
        SensorLayout layout,
        ChannelSet unused
    ) => settings with { Envelope = null };

    /// <summary>The value from which samples are measured; null to take each channel's first.</summary>
    public abstract float? Zero(FrontEndSettings settings);

    public virtual Biquad[] Filters(FrontEndSettings settings, double rateHz) => [];

    /// <summary>Its filtering, in a few words.</summary>
    public abstract string Describe(FrontEndSettings settings);

    /// <inheritdoc cref="CovarianceFeatures.Subjects"/>
    public virtual (int First, int Second, int Band)[] Subjects(int channels) => CovarianceFeatures.Subjects(channels);

    /// <inheritdoc cref="CovarianceFeatures(SensorLayout, FrontEndSettings, double, CovarianceForm)"/>
    public virtual IFeatures NewFeatures(
        SensorLayout layout,
        FrontEndSettings settings,
        double typicalPower,
        CovarianceForm form
    ) => new CovarianceFeatures(layout, settings, typicalPower, form);

    /// <summary>For each frame, how active the muscles are.</summary>
    /// <param name="scale">Divides each channel, as the z-score does.</param>
    public virtual double[] Energy(Signal signal, ReadOnlySpan<float> scale) => OnsetDetector.Energy(signal, scale);

    /// <inheritdoc cref="OnsetDetector.FindActive"/>
    public abstract bool[] FindActive(double[] energy, double restEnergy);

    /// <summary>Whether a frame of a trial that was cued as rest really is that.</summary>
    public virtual bool IsAtRest(double energy, double restEnergy) => true;

    /// <summary>What one reading suggests, against the electrode's norm and its neighbours.</summary>
    /// <param name="known">What it has failed with, or else is suspected of.</param>
    public abstract ElectrodeFault Diagnose(
        in Reading now,
        ElectrodeNorm norm,
        Comparison others,
        (ElectrodeFault Fault, ElectrodeFault Suspicion) known
    );

    /// <summary>Null if nothing tells this kind from interference.</summary>
    public virtual InterferenceSigns? NewInterferenceSigns(SensorLayout layout) => null;

    /// <inheritdoc cref="Symptoms.LooksWell"/>
    public virtual bool LooksWell(in Reading now, ElectrodeNorm norm, Comparison others) =>
        Symptoms.LooksWell(now, norm, others);

    /// <summary>How long a symptom that a muscle could imitate must last before it is a fault.</summary>
    public virtual double ConfirmMs => 110;
}
