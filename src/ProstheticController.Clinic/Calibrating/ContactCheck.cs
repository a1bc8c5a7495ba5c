using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>Minds the electrodes through one calibration: which to wait for, and which to give up.</summary>
internal sealed class ContactCheck
{
    /// <summary>Long enough to loosen a socket, and short enough for a wearer who has no screen to tell them why.</summary>
    public const double PatienceS = 20;

    /// <summary>An electrode that goes bad this often is not waited for again.</summary>
    private const int MostTries = 3;

    private readonly SensorLayout _layout;
    private readonly ContactWatch _watch;
    private readonly int[] _tries;
    private readonly Dictionary<Trial, (SignalKind Kind, ContactTrial Readings)> _measured = new(
        ReferenceEqualityComparer.Instance
    );
    private ChannelSet _counted;
    private int _framesWaited;

    /// <param name="kept">Trials from before. A channel that is silent in all of them was left out then.</param>
    /// <param name="known">The kind of signal, unless that is to be found out from the frames.</param>
    public ContactCheck(SensorLayout layout, IReadOnlyList<Trial> kept, SignalKind? known)
    {
        (_layout, _watch, _tries) = (layout, new ContactWatch(layout, known), new int[layout.Channels]);
        bool IsSilent(int channel) =>
            kept.Count > 0
            && kept.All(trial =>
                trial.Frames.Where((_, at) => at % layout.Channels == channel).All(sample => sample == 0)
            );
        _watch.Ignore(ChannelSet.Of(Enumerable.Range(0, layout.Channels).Where(IsSilent)));
    }

    public bool IsWaiting => !_watch.Faults.Failed.IsEmpty;

    public double SecondsLeft => PatienceS - (_framesWaited / _layout.RateHz);

    /// <summary>What the wearer is asked for, while it waits.</summary>
    public string? Request =>
        IsWaiting
            ? $"{_watch.Faults.Explain()}; reseat {(_watch.Faults.Failed.Count > 1 ? "them" : "it")}, and relax"
            : null;

    /// <summary>The electrodes that it has given up.</summary>
    public ChannelSet LeftOut => _watch.Ignored;

    /// <summary>Why the calibration cannot go on, if it cannot.</summary>
    public string? Problem { get; private set; }

    /// <inheritdoc cref="ContactWatch.Restart"/>
    public void Restart() => _watch.Restart();

    public void Push(ReadOnlySpan<float> frame, Activity activity)
    {
        _framesWaited = IsWaiting ? _framesWaited + 1 : 0;
        _watch.Push(frame, activity);
        Weigh();
    }

    /// <summary>Names what shows only beside other trials, and returns those that it has spoilt.</summary>
    /// <param name="trials">At least one of every motion.</param>
    public Trial[] Survey(IReadOnlyList<Trial> trials)
    {
        SignalKind kind = _watch.Kind;
        ContactTrial Measured(Trial trial) =>
            _measured.TryGetValue(trial, out var known) && known.Kind == kind
                ? known.Readings
                : (_measured[trial] = (kind, BadElectrodeFinder.Measure(trial, _layout, kind))).Item2;
        BadContact[] found = BadContactFinder.Find([.. trials.Select(Measured)], _layout, kind, LeftOut);
        foreach (BadContact bad in found)
        {
            _watch.Name(bad.Channel, bad.Fault, bad.Swing);
        }

        Weigh();
        return [.. found.Select(bad => bad.Trial).Distinct().Order().Select(at => trials[at])];
    }

    private void Weigh()
    {
        ChannelSet failed = _watch.Faults.Failed;
        if (failed == _counted && SecondsLeft > 0)
        {
            return;
        }

        // Reseating one electrode disturbs the others, so only what began the wait counts against an electrode.
        foreach (int channel in _counted.IsEmpty ? failed.ToArray() : [])
        {
            _tries[channel]++;
        }

        var hopeless = ChannelSet.Of(
            failed.ToArray().Where(channel => SecondsLeft <= 0 || _tries[channel] >= MostTries)
        );
        if (hopeless.IsEmpty || BadElectrodeFinder.AreEnoughLeft(_layout, LeftOut.With(hopeless)))
        {
            _watch.Ignore(hopeless);
        }
        else
        {
            Problem = $"{_watch.Faults.Explain()}; too few others work, so mend the contact and start again";
        }

        _counted = _watch.Faults.Failed;
    }
}
