using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Control;

/// <summary>
/// The whole way from samples to a command, for live control and replay alike. It does no I/O and allocates
/// nothing. It belongs to one thread, except for <see cref="Tuning"/>.
/// </summary>
public sealed class ControlStep : IDisposable
{
    private readonly StreamCheck _streamCheck;
    private readonly FrontEnd _frontEnd;
    private readonly ElectrodeHealth _health;
    private readonly float[] _frame;
    private readonly Recogniser _recogniser;
    private readonly VelocityRamp _ramp = new();
    private volatile MotionMap _map;

    /// <summary>The first since the last decision, so that one between two windows is not missed.</summary>
    private Hazard _hazard;
    private TimeSpan _decidedAt;
    private long _decidedFrames;

    /// <summary>Takes over the recogniser.</summary>
    public ControlStep(Profile profile, Tuning tuning, Recogniser recogniser, SafetyGate gate)
    {
        (Profile, Gate, _recogniser) = (profile, gate, recogniser);
        _streamCheck = new StreamCheck(profile.Layout, profile.Statistics.Deviations);
        _frontEnd = new FrontEnd(profile.Layout, profile.FrontEnd);
        _health = new ElectrodeHealth(
            profile.Layout,
            profile.FrontEnd,
            profile.Electrodes,
            ChannelSet.Of(profile.UnusedChannels)
        );
        _frame = new float[profile.Layout.Channels];
        _map = new MotionMap(tuning, profile);
        Period = profile.Layout.DurationOf(_frontEnd.StepFrames);
        recogniser.WarmUp(_frontEnd.Window);
    }

    public Profile Profile { get; }

    public SafetyGate Gate { get; }

    public TimeSpan Period { get; }

    /// <summary>Any thread may set it. It takes effect, whole, at the next decision.</summary>
    public Tuning Tuning
    {
        get => _map.Tuning;
        set => _map = new MotionMap(value, Profile);
    }

    public int FramesUntilWindow => _frontEnd.FramesUntilWindow;

    /// <summary>The signal taken so far.</summary>
    public TimeSpan SignalTime => Profile.Layout.DurationOf(_frontEnd.Frames);

    public Fallback Fallback => _recogniser.Fallback;

    /// <summary>The latest exception from a decoder.</summary>
    public Exception? DecoderFailure => _recogniser.Failure;

    /// <summary>Takes one frame, and says whether it completes a window on which to <see cref="Decide"/>.</summary>
    public bool Push(ReadOnlySpan<float> frame)
    {
        frame[.._frame.Length].CopyTo(_frame);
        foreach (int unused in Profile.UnusedChannels)
        {
            _frame[unused] = 0;
        }

        bool completesWindow = _frontEnd.Push(_frame);
        _health.Push(_frontEnd);
        Note(
            _streamCheck.Push(_frame) switch
            {
                StreamFault.Flat => Hazard.FlatStream,
                StreamFault.Railed => Hazard.RailedStream,
                _ => _map.HazardOf(_health),
            }
        );
        return completesWindow;
    }

    /// <param name="dataAge">How long ago the newest sample arrived.</param>
    public Decision Decide(TimeSpan now, TimeSpan dataAge)
    {
        MotionMap map = _map;
        Window window = _frontEnd.Window;
        ElectrodeFaults faults = _health.Faults;

        // A channel is done without from its first symptom, so that it cannot move the limb while it is being judged.
        ChannelSet missing = _health.Suspect.Count <= map.MostMissing ? _health.Suspect : default;

        if (FollowsAGap(now))
        {
            _recogniser.Forget();
        }

        (_decidedAt, _decidedFrames) = (now, _frontEnd.Frames);
        Recognition? recognition = _recogniser.Recognise(window, missing, map.Tuning.Substitution);
        (Verdict? verdict, DofValues estimates) = recognition ?? default;
        Note(recognition is null ? Hazard.DecoderFailed : Hazard.None);

        float speed = map.SpeedWith(faults.Failed);
        int? motion = verdict is { } best ? map.Accept(best) : null;
        JointValues intent;
        Request request;
        if (map.Dofs is { } dofs)
        {
            intent = dofs.Intent(estimates);
            request = dofs.Request(intent, Gate.Current, Period, speed);
        }
        else
        {
            float effort = verdict is null ? 0 : Profile.Statistics.Effort(window, verdict.Value.Label, missing);
            intent = map.Intent(motion, effort);
            bool atRest = verdict is not null && map.IsRest(verdict.Value, effort);
            request = new Request(
                _ramp.Velocities(intent, map, speed),
                Period,
                atRest,
                map.GripFor(motion, Gate.Current)
            );
        }

        Command command = Gate.Step(
            request with
            {
                Degraded = !faults.Failed.IsEmpty,
            },
            map.Limits,
            _hazard,
            dataAge,
            now
        );
        _hazard = Hazard.None;

        return new Decision(
            _frontEnd.Frames / Profile.Layout.RateHz,
            verdict,
            command.IsDriving ? motion : null,
            intent,
            estimates,
            command,
            faults,
            _recogniser.Fallback,
            _recogniser.DecodeTime
        );
    }

    /// <summary>Between windows, stops the limb if the stream has failed.</summary>
    public Command Watch(TimeSpan now, TimeSpan dataAge) => Gate.Watch(_hazard, dataAge, now);

    public void Dispose() => _recogniser.Dispose();

    /// <summary>Since the last decision the signal was unusable or late, or a window was skipped.</summary>
    private bool FollowsAGap(TimeSpan now) =>
        _hazard != Hazard.None
        || now - _decidedAt > Period + SafetyGate.StaleAfter
        || _frontEnd.Frames - _decidedFrames > _frontEnd.StepFrames;

    private void Note(Hazard hazard) => _hazard = _hazard == Hazard.None ? hazard : _hazard;
}
