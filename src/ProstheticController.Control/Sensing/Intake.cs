using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Control.Sensing;

/// <summary>The step's work on each frame: the gap bridge, the front end, electrode health, and what they find wrong with the signal.</summary>
internal sealed class Intake
{
    private readonly StreamCheck _streamCheck;

    private readonly GapBridge _gaps;
    private readonly float[] _frame;
    private readonly float[] _levels;
    private readonly int[] _unused;
    private readonly bool _mayLieStill;

    // The first of each since the last decision, so that one between two windows is not missed.
    private Hazard _anyHazard;
    private Hazard _streamHazard;

    public Intake(Profile profile)
    {
        SensorLayout layout = profile.Layout;
        _unused = profile.UnusedChannels;
        FrontEnd = new FrontEnd(layout, profile.FrontEnd);
        _streamCheck = new StreamCheck(layout, profile.Statistics.Deviations);
        Electrodes = new ElectrodeWatch(profile);
        _gaps = new GapBridge(layout, profile.FrontEnd);
        (_frame, _levels, _mayLieStill) = (
            new float[layout.Channels],
            new float[layout.Channels],
            profile.SignalKind.IsSmooth
        );
    }

    public FrontEnd FrontEnd { get; }

    public ElectrodeWatch Electrodes { get; }

    /// <inheritdoc cref="GapBridge.IsInWindow"/>
    public bool IsBridged => _gaps.IsInWindow;

    /// <summary>The latest frame's EMG, with the unused channels silent.</summary>
    public ReadOnlySpan<float> Frame => _frame;

    /// <summary>Takes one frame's EMG, and says whether it completes a window.</summary>
    public bool Push(ReadOnlySpan<float> emg, Tuning tuning)
    {
        emg.CopyTo(_frame);
        _gaps.Fill(_frame);
        foreach (int channel in _unused)
        {
            _frame[channel] = 0;
        }

        bool completesWindow = FrontEnd.Push(_frame);
        Electrodes.Push(FrontEnd, IsBridged);
        Hazard found = Judge(_streamCheck.Push(_frame), tuning);
        _anyHazard = _anyHazard == Hazard.None ? found : _anyHazard;
        _streamHazard =
            _streamHazard == Hazard.None && found is not (Hazard.ElectrodesFailed or Hazard.Interference)
                ? found
                : _streamHazard;
        return completesWindow;
    }

    /// <summary>Each electrode's mean absolute value over the current window; valid until the next call.</summary>
    public ReadOnlySpan<float> MeasureLevels()
    {
        for (int channel = 0; channel < _levels.Length; channel++)
        {
            _levels[channel] = FrontEnd.Window.MeanAbsolute(channel);
        }

        return _levels;
    }

    /// <summary>The first thing that has been wrong with the signal since <see cref="BeginStep"/>.</summary>
    /// <param name="isLed">A limb that is led does not depend on the electrodes, and the profile that judges them is being replaced.</param>
    public Hazard HazardFor(bool isLed) => isLed ? _streamHazard : _anyHazard;

    public void BeginStep() => (_anyHazard, _streamHazard) = (Hazard.None, Hazard.None);

    private Hazard Judge(StreamFault stream, Tuning tuning)
    {
        bool areTooFew = Electrodes.AreTooFew(tuning);
        return stream == StreamFault.Flat && !_mayLieStill ? Hazard.FlatStream
            : stream == StreamFault.Railed ? Hazard.RailedStream
            : _gaps.Holds(Electrodes.Faults, areTooFew) ? Hazard.LostSamples
            : !areTooFew ? Hazard.None
            : Electrodes.IsSwamped ? Hazard.Interference
            : Hazard.ElectrodesFailed;
    }
}
