using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Control.Sensing;

/// <summary>The step's work on each frame: the front end, electrode health, and what they find wrong with the signal.</summary>
internal sealed class Intake
{
    private readonly StreamCheck _streamCheck;
    private readonly ElectrodeHealth _health;
    private readonly SampleLoss _loss;
    private readonly float[] _frame;
    private readonly int[] _unused;
    private readonly bool _mayLieStill;

    /// <summary>How many channels may be in doubt while the limb moves.</summary>
    private readonly int _mostMissing;

    // The first of each since the last decision, so that one between two windows is not missed.
    private Hazard _anyHazard;
    private Hazard _streamHazard;

    public Intake(Profile profile)
    {
        SensorLayout layout = profile.Layout;
        (_unused, Unused) = (profile.UnusedChannels, ChannelSet.Of(profile.UnusedChannels));
        ChannelSet unjudged = profile.IsBlank ? ChannelSet.Of(Enumerable.Range(0, layout.Channels)) : Unused;
        FrontEnd = new FrontEnd(layout, profile.FrontEnd);
        _streamCheck = new StreamCheck(layout, profile.Statistics.Deviations);
        _health = new ElectrodeHealth(layout, profile.FrontEnd, profile.Electrodes, unjudged);
        _loss = new SampleLoss(layout.Channels - Unused.Count);
        (_frame, _mayLieStill) = (new float[layout.Channels], layout.Kind.MayLieStill);
        _mostMissing = Math.Min(8, (layout.Channels - Unused.Count) / 2);
    }

    public static Parameter<Tuning> MostFailed { get; } =
        new(
            "max_failed_electrodes",
            0,
            8,
            "",
            "With more failed than this, or than half of them, the limb holds.",
            t => t.MaxFailedElectrodes,
            (t, v) => t with { MaxFailedElectrodes = v }
        );

    public static Parameter<Tuning> DegradedSpeed { get; } =
        new(
            "degraded_speed",
            0.1,
            1,
            "",
            "Each failed electrode multiplies every speed by this.",
            t => t.DegradedSpeed,
            (t, v) => t with { DegradedSpeed = v }
        );

    public FrontEnd FrontEnd { get; }

    /// <summary>The latest frame's EMG, with the unused channels silent.</summary>
    public ReadOnlySpan<float> Frame => _frame;

    public ChannelSet Unused { get; }

    public ElectrodeFaults Faults => _health.Faults;

    /// <inheritdoc cref="ElectrodeHealth.Suspect"/>
    public ChannelSet Suspect => _health.Suspect;

    /// <summary>The decoder ignores a channel as soon as it looks faulty, so that it cannot move the limb while it is being judged.</summary>
    public ChannelSet Missing => Suspect.Count <= _mostMissing ? Suspect : default;

    /// <summary>Takes one frame's EMG, and says whether it completes a window.</summary>
    public bool Push(ReadOnlySpan<float> emg, Tuning tuning)
    {
        emg.CopyTo(_frame);
        foreach (int channel in _unused)
        {
            _frame[channel] = 0;
        }

        bool completesWindow = FrontEnd.Push(_frame);
        _health.Push(FrontEnd);
        Hazard found = Judge(_streamCheck.Push(_frame), tuning);
        _anyHazard = _anyHazard == Hazard.None ? found : _anyHazard;
        _streamHazard = _streamHazard == Hazard.None && found != Hazard.ElectrodesFailed ? found : _streamHazard;
        return completesWindow;
    }

    public float SpeedUnder(Tuning tuning) => (float)Math.Pow(tuning.DegradedSpeed, Faults.Failed.Count);

    /// <summary>The first thing that has been wrong with the signal since <see cref="BeginStep"/>.</summary>
    /// <param name="isLed">A limb that is led does not depend on the electrodes, and the profile that judges them is being replaced.</param>
    public Hazard HazardFor(bool isLed) => isLed ? _streamHazard : _anyHazard;

    public void BeginStep() => (_anyHazard, _streamHazard) = (Hazard.None, Hazard.None);

    private Hazard Judge(StreamFault stream, Tuning tuning)
    {
        int mostSuspect = tuning.Substitution == Substitution.None ? 0 : _mostMissing;
        bool areTooFew = Faults.Failed.Count > tuning.MaxFailedElectrodes || Suspect.Count > mostSuspect;
        return stream == StreamFault.Flat && !_mayLieStill ? Hazard.FlatStream
            : stream == StreamFault.Railed ? Hazard.RailedStream
            : _loss.Holds(FrontEnd.Lost, Faults, areTooFew) ? Hazard.LostSamples
            : areTooFew ? Hazard.ElectrodesFailed
            : Hazard.None;
    }
}
