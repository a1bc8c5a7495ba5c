using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Control.Sensing;

/// <summary>Follows each electrode's health, and says which to do without and whether enough are left.</summary>
internal sealed class ElectrodeWatch
{
    /// <summary>Interference that has lasted this long is named.</summary>
    public const double LastingMs = 160;

    private readonly ElectrodeHealth _health;
    private readonly ChannelSet _relied;

    /// <summary>Nothing depends on these, so what befalls them is passed over.</summary>
    private readonly ChannelSet _spare;

    /// <summary>How many channels may be in doubt while the limb moves.</summary>
    private readonly int _mostMissing;

    /// <summary>
    /// How many may have failed. One channel cannot tell the motions apart, so it only stands in for a second while that
    /// is being judged, and a passing doubt does not cost the wearer their contraction.
    /// </summary>
    private readonly int _mostFailed;

    public ElectrodeWatch(Profile profile)
    {
        SensorLayout layout = profile.Layout;
        Unused = ChannelSet.Of(profile.UnusedChannels);
        ChannelSet unjudged = profile.IsBlank ? ChannelSet.Of(Enumerable.Range(0, layout.Channels)) : Unused;
        _health = new ElectrodeHealth(layout, profile.FrontEnd, profile.Electrodes, unjudged);
        _spare = profile.SpareChannels();
        _relied = ChannelSet.Of(Enumerable.Range(0, layout.Channels)).Without(unjudged.With(_spare));
        int used = layout.Channels - Unused.With(_spare).Count;
        (_mostMissing, _mostFailed) = (Math.Min(8, used / 2), Math.Max(0, used - BadElectrodeFinder.LeastLeft));
    }

    public static Parameter<Tuning> MostFailed { get; } =
        new(
            "max_failed_electrodes",
            "Failed electrodes allowed",
            0,
            8,
            "",
            "With more failed than this, or than half of them, or with only one left, the limb holds.",
            t => t.MaxFailedElectrodes,
            (t, v) => t with { MaxFailedElectrodes = v }
        );

    public static Parameter<Tuning> DegradedSpeed { get; } =
        new(
            "degraded_speed",
            "Speed with a failed electrode",
            0.1,
            1,
            "",
            "Each failed electrode multiplies every speed by this.",
            t => t.DegradedSpeed,
            (t, v) => t with { DegradedSpeed = v }
        );

    /// <inheritdoc cref="Profile.UnusedChannels"/>
    public ChannelSet Unused { get; }

    public ElectrodeFaults Faults => _health.Faults.Without(_spare);

    /// <inheritdoc cref="ElectrodeHealth.Suspect"/>
    public ChannelSet Suspect => _health.Suspect.Without(_spare);

    /// <summary>The decoder ignores a channel as soon as it looks faulty, so that it cannot move the limb while it is being judged.</summary>
    public ChannelSet Missing => Suspect.Count <= _mostMissing ? Suspect : default;

    /// <summary>What the electrodes that the decoder relies on show just now, if that is not muscle.</summary>
    public Interference Interference { get; private set; }

    /// <summary>How much longer it has lately been seen than not, up to <see cref="LastingMs"/>.</summary>
    public double InterferenceMs { get; private set; }

    /// <summary>Interference once it has lasted, and until it has been gone for as long.</summary>
    public Interference LastingInterference { get; private set; }

    /// <summary>So many are in doubt at once that the interference is to blame, and not the electrodes.</summary>
    public bool IsSwamped => LastingInterference != Interference.None && Suspect.Count > Math.Max(1, _mostMissing);

    /// <inheritdoc cref="ElectrodeHealth.Push(FrontEnd, bool)"/>
    public void Push(FrontEnd frontEnd, bool isBridged)
    {
        if (!_health.Push(frontEnd, isBridged))
        {
            return;
        }

        Interference = _health.InterferenceAmong(_relied.Without(Missing));
        double seenMs = Interference == Interference.None ? -ElectrodeMeter.IntervalMs : ElectrodeMeter.IntervalMs;
        InterferenceMs = Math.Clamp(InterferenceMs + seenMs, 0, LastingMs);
        LastingInterference =
            InterferenceMs == LastingMs ? Interference
            : InterferenceMs == 0 ? Interference.None
            : LastingInterference;
    }

    /// <inheritdoc cref="ElectrodeHealth.JudgeBy"/>
    public void JudgeBy(ElectrodeNorm[] norms) => _health.JudgeBy(norms);

    public float SpeedUnder(Tuning tuning) => (float)Math.Pow(tuning.DegradedSpeed, Faults.Failed.Count);

    public bool AreTooFew(Tuning tuning) =>
        Faults.Failed.Count > Math.Min(tuning.MaxFailedElectrodes, _mostFailed)
        || Suspect.Count > (tuning.Substitution == Substitution.None ? 0 : _mostMissing);
}
