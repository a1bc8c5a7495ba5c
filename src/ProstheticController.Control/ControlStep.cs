using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Composite;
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
    private readonly Recogniser? _recogniser;
    private readonly EventRecogniser? _events;
    private readonly EventActor _actor = new();
    private readonly ChannelSet _unused;
    private readonly VelocityRamp _ramp = new();
    private volatile MotionMap _map;

    /// <summary>The first since the last decision, so that one between two windows is not missed.</summary>
    private Hazard _hazard;
    private JointValues _awaited;
    private MotionMap? _followedMap;
    private bool _isLed;
    private TimeSpan _decidedAt;
    private long _decidedFrames;

    /// <summary>Takes over the recogniser.</summary>
    public ControlStep(Profile profile, Tuning tuning, Recogniser? recogniser, SafetyGate gate)
    {
        (Profile, Gate, _recogniser) = (profile, gate, recogniser);
        _streamCheck = new StreamCheck(profile.Layout, profile.Statistics.Deviations);
        _frontEnd = new FrontEnd(profile.Layout, profile.FrontEnd);
        _unused = ChannelSet.Of(profile.UnusedChannels);
        _health = new ElectrodeHealth(
            profile.Layout,
            profile.FrontEnd,
            profile.Electrodes,
            !profile.JudgesElectrodes ? ChannelSet.Of(Enumerable.Range(0, profile.Layout.Channels)) : _unused
        );
        _frame = new float[profile.Layout.Channels];
        _map = new MotionMap(tuning, profile);
        Period = profile.Layout.DurationOf(_frontEnd.StepFrames);
        _events = profile.Composite is null ? null : new EventRecogniser(profile);
        recogniser?.WarmUp(_frontEnd.Window);
    }

    public Profile Profile { get; }

    public SafetyGate Gate { get; private set; }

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

    public Fallback Fallback =>
        _recogniser is { Fallback: not Fallback.None } ? _recogniser.Fallback : _events?.Fallback ?? Fallback.None;

    /// <summary>The latest exception from a decoder.</summary>
    public Exception? DecoderFailure => _recogniser?.Failure ?? _events?.Failure;

    /// <inheritdoc cref="Recogniser.InferenceTime"/>
    public TimeSpan InferenceTime => _recogniser?.InferenceTime ?? TimeSpan.Zero;

    /// <summary>Takes one frame, and says whether it completes a window on which to <see cref="Decide"/>.</summary>
    /// <param name="frame">The EMG, and then x, y and z of any accelerometers.</param>
    public bool Push(ReadOnlySpan<float> frame)
    {
        frame[.._frame.Length].CopyTo(_frame);
        foreach (int unused in Profile.UnusedChannels)
        {
            _frame[unused] = 0;
        }

        bool completesWindow = _frontEnd.Push(_frame);
        _health.Push(_frontEnd);
        _events?.Push(
            _frame,
            frame[_frame.Length..],
            _health.Suspect.With(_unused),
            _health.Faults.Failed.With(_unused)
        );
        Note(
            _streamCheck.Push(_frame) switch
            {
                StreamFault.Flat when !Profile.Layout.IsEnvelope => Hazard.FlatStream,
                StreamFault.Railed => Hazard.RailedStream,
                _ when IsAllLost(frame[.._frame.Length]) => Hazard.LostSamples,
                _ => _map.HazardOf(_health),
            }
        );
        return completesWindow;
    }

    /// <param name="dataAge">How long ago the newest sample arrived.</param>
    public Decision Decide(TimeSpan now, TimeSpan dataAge, Supervision? supervision = null)
    {
        MotionMap map = _map;
        ElectrodeFaults faults = _health.Faults;
        float speed = map.SpeedWith(faults.Failed);
        if (FollowsAGap(now))
        {
            _recogniser?.Forget();
        }

        (_decidedAt, _decidedFrames) = (now, _frontEnd.Frames);
        (Recognition recognition, int? motion, JointValues intent, Request request) = _recogniser is null
            ? new Reading(
                default,
                null,
                default,
                new Request(default, Period, _events is { InMotion: false }, Gate.Current.Grip)
            )
            : Read(_recogniser, map, speed);

        (bool isUsable, JointValues wanted) = (
            _hazard == Hazard.None && dataAge <= SafetyGate.StaleAfter,
            request.Velocities
        );

        MotionEvent? ended = _events?.Take();
        bool accepted = _actor.Take(
            isUsable && supervision is null ? ended : null,
            _events?.InMotion == true,
            map,
            Gate.Current
        );
        request = _actor.Apply(request, map.NamesGrip(motion), map, Gate.Current, speed);
        request = Supervise(supervision, request with { Degraded = !faults.Failed.IsEmpty });

        Command command = Gate.Step(request, map.Limits, _hazard, dataAge, now);
        _hazard = Hazard.None;

        return new Decision(
            _frontEnd.Frames / Profile.Layout.RateHz,
            recognition.Verdict,
            command.IsDriving ? motion : null,
            intent,
            recognition.Estimates,
            command,
            faults,
            Fallback,
            _recogniser?.DecodeTime ?? TimeSpan.Zero
        )
        {
            Accepted = isUsable ? motion : null,
            Wanted = isUsable ? wanted : default,
            Awaited = _awaited,
            Event = ended,
            EventAccepted = accepted,
            HandLocked = _actor.HandLocked,
        };
    }

    /// <summary>Takes a whole motion that is under way as ended, and says whether there was one to decide on.</summary>
    internal bool EndMotion()
    {
        _events?.End();
        return _events?.HasEnded == true;
    }

    /// <summary>Stops the limb, and frees a hand whose wearer cannot make the motion that unlocks it.</summary>
    public void Stop()
    {
        Gate.Stop();
        _actor.Reset();
    }

    /// <summary>For a replay that takes up a recorded course: a fresh gate, as the real one stood.</summary>
    internal void Restore(ControlState state, JointValues positions, bool? handLocked, JointValues? awaited)
    {
        Gate = new SafetyGate(
            Limb.Joints.Length,
            positions,
            startActive: state is ControlState.Active or ControlState.Degraded
        );
        (_actor.HandLocked, _awaited) = (handLocked ?? _actor.HandLocked, awaited ?? _awaited);
        if (state == ControlState.Stopped)
        {
            Stop();
        }
    }

    /// <summary>Between windows, stops the limb if the stream has failed.</summary>
    public Command Watch(TimeSpan now, TimeSpan dataAge) => Gate.Watch(_hazard, dataAge, now);

    public void Dispose()
    {
        _recogniser?.Dispose();
        _events?.Dispose();
    }

    /// <summary>Electrodes that had failed already keep their own fault, and so cannot tell that a packet was lost.</summary>
    private static bool IsAllLost(ReadOnlySpan<float> frame)
    {
        foreach (float sample in frame)
        {
            if (!FrontEnd.IsLost(sample))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The continuous decoder's part: from the window to the velocities that the wearer asks for.</summary>
    private Reading Read(Recogniser recogniser, MotionMap map, float speed)
    {
        // A channel is done without from its first symptom, so that it cannot move the limb while it is being judged.
        ChannelSet missing = _health.Suspect.Count <= map.MostMissing ? _health.Suspect : default;
        Window window = _frontEnd.Window;
        Recognition? decoded = recogniser.Recognise(window, missing, map.Tuning.Substitution);
        Note(decoded is null ? Hazard.DecoderFailed : Hazard.None);

        Recognition recognition = decoded ?? default;
        if (map.Dofs is { } dofs)
        {
            // New tuning may put an estimate elsewhere, and a lock lets it wander from the hand, just as a hold does.
            _awaited = map == (_followedMap ?? map) ? _awaited : JointValues.All(DofMap.AwaitedAfresh);
            _followedMap = map;
            _awaited[Limb.Hand] = _actor.HandLocked ? DofMap.AwaitedAfresh : _awaited[Limb.Hand];
            JointValues estimated = dofs.Intent(recognition.Estimates);
            return new(
                recognition,
                null,
                estimated,
                dofs.Request(estimated, Gate.Current, Period, speed, ref _awaited)
            );
        }

        (int? motion, float effort, bool atRest) = (null, 0, false);
        if (recognition.Verdict is { } verdict)
        {
            (motion, effort) = (map.Accept(verdict), Profile.Statistics.Effort(window, verdict.Label, missing));
            atRest = map.IsRest(verdict, effort);
        }

        JointValues intent = map.Intent(motion, effort);
        return new(
            recognition,
            motion,
            intent,
            new(_ramp.Velocities(intent, map, speed), Period, atRest, map.GripFor(motion, Gate.Current))
        );
    }

    /// <summary>The limb holds whenever it changes hands, and for as long as it is kept still.</summary>
    private Request Supervise(Supervision? supervision, Request request)
    {
        bool leads = supervision?.Pose is not null;
        Note(leads != _isLed || (supervision is not null && !leads) ? Hazard.Supervised : Hazard.None);
        _isLed = leads;
        return supervision?.Pose is { } pose ? supervision.Lead(pose, Gate.Current, Period) : request;
    }

    /// <summary>Since the last decision the signal was unusable or late, or much of it was skipped.</summary>
    private bool FollowsAGap(TimeSpan now) =>
        _hazard != Hazard.None
        || now - _decidedAt > Period + SafetyGate.StaleAfter
        || _frontEnd.Frames - _decidedFrames
            > _frontEnd.StepFrames + Profile.Layout.FramesIn(SafetyGate.StaleAfter.TotalMilliseconds);

    /// <summary>A limb that is led does not depend on the electrodes, and the profile that judges them is being replaced.</summary>
    private void Note(Hazard hazard) =>
        _hazard = _hazard != Hazard.None || (_isLed && hazard == Hazard.ElectrodesFailed) ? _hazard : hazard;

    private readonly record struct Reading(Recognition Recognition, int? Motion, JointValues Intent, Request Request);
}
