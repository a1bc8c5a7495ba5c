using ProstheticController.Control.Adapting;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Intending;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Sensing;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Control;

/// <summary>
/// The whole way from samples to a command, for live control and replay alike. It does no I/O and allocates
/// nothing. It belongs to one thread, except for <see cref="Tuning"/>.
/// </summary>
public sealed class ControlStep : IDisposable
{
    private readonly Intake _intake;
    private readonly Recogniser? _recogniser;
    private readonly InterferenceGuard _interferenceGuard = new();
    private readonly TensionGuard _tensionGuard;
    private readonly ContractionLimit _contractionLimit;
    private readonly VelocityRamp _ramp;
    private readonly WholeMotionStage _wholeMotions;
    private readonly HandLock _handLock = new();
    private readonly SupervisionStage _supervision = new();
    private readonly GripChoice _gripChoice = new();
    private readonly WindowNotes _notes = new();

    /// <summary>Fetched here, since its first use allocates.</summary>
    private readonly Learnt _unlearnt = Learnt.Nothing;
    private GripExpansion _gripExpansion = new();
    private string? _orderedGrip;
    private volatile StepTuning _tuning;
    private Steering? _steering;
    private (TimeSpan At, long Frames) _decided;

    /// <summary>Takes over the recogniser.</summary>
    public ControlStep(Profile profile, Tuning tuning, Recogniser? recogniser, SafetyGate gate)
    {
        (Profile, Gate, _recogniser) = (profile, gate, recogniser);
        _tensionGuard = new(profile);
        Intent = new(profile, IntentNetwork.Shipped);
        _intake = new Intake(profile);
        Learning = recogniser is null ? null : Learning.For(profile);
        _contractionLimit = new ContractionLimit(profile);
        _ramp = new VelocityRamp(profile.FrontEnd.StepMs, Scheme.Of(profile).RampShare);
        _wholeMotions = new WholeMotionStage(profile, _handLock, _gripChoice);
        _tuning = new StepTuning(tuning, profile);
        Period = profile.Layout.DurationOf(FrontEnd.StepFrames);
        recogniser?.WarmUp(FrontEnd.Window);
    }

    public Profile Profile { get; }

    public SafetyGate Gate { get; private set; }

    public TimeSpan Period { get; }

    /// <summary>Any thread may set it. It takes effect, whole, at the next decision.</summary>
    public Tuning Tuning
    {
        get => _tuning.Tuning;
        set => _tuning = new StepTuning(value, Profile);
    }

    public int FramesUntilWindow => FrontEnd.FramesUntilWindow;

    /// <summary>The signal taken so far.</summary>
    public TimeSpan SignalTime => Profile.Layout.DurationOf(FrontEnd.Frames);

    public Fallback Fallback =>
        _recogniser is { Fallback: not Fallback.None } ? _recogniser.Fallback : _wholeMotions.Fallback;

    /// <summary>The latest exception from a decoder.</summary>
    public Exception? DecoderFailure => _recogniser?.Failure ?? _wholeMotions.Failure;

    /// <inheritdoc cref="Recogniser.InferenceTime"/>
    public TimeSpan InferenceTime => _recogniser?.InferenceTime ?? TimeSpan.Zero;

    /// <summary>A locked hand keeps its position and grip while the other joints move.</summary>
    internal bool HandLocked
    {
        get => _handLock.IsLocked;
        set => _handLock.IsLocked = value;
    }

    /// <inheritdoc cref="GripChoice.Chosen"/>
    internal string? ChosenGrip
    {
        get => _gripChoice.Chosen;
        set => _gripChoice.Recall(value);
    }

    /// <summary>Null if the profile cannot adapt.</summary>
    internal Learning? Learning { get; }

    internal Intent Intent { get; }

    /// <summary>It outlasts a change of profile, as the object in the hand does.</summary>
    internal Grasp Grasp { get; set; } = new();

    /// <summary>What the next decision knows of the limb.</summary>
    internal Felt Felt { get; set; }

    /// <summary>A buzz may be in the next decision's window.</summary>
    internal bool IsShaken { get; set; }

    private ElectrodeWatch Electrodes => _intake.Electrodes;

    private FrontEnd FrontEnd => _intake.FrontEnd;

    private Hazard SignalHazard => _intake.HazardFor(_supervision.IsLeading);

    /// <summary>Takes one frame, and says whether it completes a window on which to <see cref="Decide"/>.</summary>
    /// <param name="frame">The EMG, and then x, y and z of any accelerometers.</param>
    public bool Push(ReadOnlySpan<float> frame)
    {
        int channels = Profile.Layout.Channels;
        bool completesWindow = _intake.Push(frame[..channels], Tuning);
        _wholeMotions.Push(_intake, frame[channels..]);
        return completesWindow;
    }

    /// <param name="dataAge">How long ago the newest sample arrived.</param>
    public Decision Decide(TimeSpan now, TimeSpan dataAge, Supervision? supervision = null)
    {
        StepTuning tuned = _tuning;
        Steering steering = TakeUp(tuned.Steering);
        Learnt learnt = Learning?.TakeUp(FrontEnd.Frames) ?? _unlearnt;
        ReadOnlySpan<float> levels = _intake.MeasureLevels();
        var context = new StepContext(
            tuned.Tuning,
            Gate.Current,
            Period,
            Electrodes.SpeedUnder(tuned.Tuning),
            Electrodes.Missing.With(Electrodes.Unused),
            IsFresh: dataAge <= SafetyGate.StaleAfter,
            _intake.IsBridged,
            HandLocked,
            supervision
        )
        {
            Intent = Intent,
            Weights = (tuned.Tuning.Adaptation ? learnt.Weights : null) ?? _recogniser?.Calibrated,
            Fit = learnt.Lesson.FitWhen(tuned.Tuning.Adaptation),
            IsLessonAwaited = learnt.Lesson.IsAwaited,
            HasBandMoved = learnt.Lesson.HasMoved,
            Interference = Electrodes.Interference,
            InterferenceMs = Electrodes.InterferenceMs,
            HasSignalHazard = SignalHazard != Hazard.None,
            Felt = Felt,
            IsOnObject = Grasp.Touching != 0,
            IsShaken = IsShaken,
        };

        // The scheme gives the evidence for each motion, and the intent model says which is meant, and how hard.
        (Recognition recognition, Hazard decoderHazard) = Recognise(context, now);
        Intent.Model.Listen(FrontEnd.Window, context.Missing, context.Weights?.Leads);
        Proposal asked = steering.Propose(recognition, levels, context).With(SignalHazard).With(decoderHazard);
        asked = asked with { Request = asked.Request with { Degraded = !Electrodes.Faults.Failed.IsEmpty } };

        // The request stages, in order.
        asked = _tensionGuard.Apply(asked, context, levels);
        asked = _interferenceGuard.Apply(asked, context);
        asked = MisfitGuard.Apply(asked, context);
        asked = _contractionLimit.Apply(asked, context, levels);
        asked = _ramp.Apply(asked, context);
        int? taken = asked.Motion;
        asked = AbsentJoints.Apply(asked, context);
        Proposal proposal = _wholeMotions.Apply(asked, context, tuned.Actions);
        proposal = _gripChoice.Apply(proposal, context);
        LimbValues meant = proposal.Request.LimbVelocities;
        proposal = GapGuard.Apply(proposal, context);
        proposal = _handLock.Apply(proposal, context);
        proposal = _supervision.Apply(proposal, context);
        proposal = _gripExpansion.Apply(proposal, context, tuned.Limits);
        proposal = Grasp.Apply(proposal, meant, tuned.OpeningWays, context);
        proposal = MisfitGuard.Hold(proposal, context);

        // The gate has the last word.
        Command command = Gate.Step(proposal.Request, tuned.Limits, Grasp.Squeezes, proposal.Hazard, dataAge, now);
        bool isSuspect = !Electrodes.Suspect.IsEmpty;
        Learning?.Offer(
            FrontEnd.Window,
            FrontEnd.Frames,
            _notes.Of(taken, asked, context, command, tuned.Ways, Fallback, isSuspect)
        );
        _intake.BeginStep();
        (string? orderedGrip, _orderedGrip) = (_orderedGrip, null);
        return new Decision(
            FrontEnd.Frames / Profile.Layout.RateHz,
            recognition.Verdict ?? asked.Verdict,
            command.IsDriving ? asked.Motion : null,
            default,
            recognition.Estimates,
            command,
            Electrodes.Faults,
            Fallback,
            _recogniser?.DecodeTime ?? TimeSpan.Zero
        )
        {
            LimbIntent = asked.Intent,
            ChosenGrip = _gripChoice.Chosen,
            OrderedGrip = orderedGrip,
            Accepted = context.CanTrust(asked) ? asked.Motion : null,
            LimbWanted = context.CanTrust(asked) ? asked.Request.LimbVelocities : default,
            IsIdle = asked.IsIdle,
            Interference = Electrodes.LastingInterference,
            Fit = context.Fit,
            Lesson = learnt.Lesson,
            LimbAwaited = steering.Awaited,
            Sites = asked.Sites,
            Event = _wholeMotions.Ended,
            EventAccepted = _wholeMotions.Accepted,
            HandLocked = HandLocked,
            Felt = Felt,
            Touching = Grasp.Touching,
            IsShaken = IsShaken,
        };
    }

    /// <summary>Between windows, stops the limb if the stream has failed.</summary>
    public Command Watch(TimeSpan now, TimeSpan dataAge) => Gate.Watch(SignalHazard, dataAge, now);

    /// <summary>Stops the limb, and frees a hand whose wearer cannot make the motion that unlocks it.</summary>
    public void Stop()
    {
        Gate.Stop();
        _wholeMotions.Stop();
        HandLocked = false;
    }

    public void Dispose()
    {
        _recogniser?.Dispose();
        _wholeMotions.Dispose();
    }

    /// <summary>Has the gate move the hand as <c>hand_open</c> would, unless it is locked.</summary>
    /// <param name="askedAt">When the wearer last asked; null if no request stands.</param>
    internal void Open(TimeSpan? askedAt, TimeSpan now)
    {
        StepTuning tuned = _tuning;
        bool isFree = !HandLocked && tuned.Tuning.LimbJoints.Has(Limb.Hand);
        Gate.Open(tuned.OpeningWays, tuned.OpeningLimits, isFree ? askedAt : null, now);
    }

    /// <summary>For the page or the button. A hand that may not change its grip now ignores it, so that it cannot act later.</summary>
    /// <param name="name">A grip's, or <see cref="GripShape.Next"/>.</param>
    internal void ChooseGrip(string name)
    {
        if (Gate.Current.IsDriving && !HandLocked && GripChoice.IsFree(Gate.Current, Tuning, Grasp.Touching != 0))
        {
            _gripChoice.Choose(name, Gate.Current, Tuning);
            _orderedGrip = _gripChoice.Chosen;
        }
    }

    /// <inheritdoc cref="WholeMotionStage.End"/>
    internal bool EndMotion() => _wholeMotions.End();

    /// <inheritdoc cref="Steering.SwitchJoint"/>
    internal void SwitchJoint(int? joint = null) => TakeUp(_tuning.Steering).SwitchJoint(joint);

    /// <inheritdoc cref="Steering.Recall"/>
    internal void Recall(in SiteMemory memory) => TakeUp(_tuning.Steering).Recall(memory);

    /// <summary>For a replay that takes up a recorded course: a fresh gate, as the real one stood.</summary>
    internal void Restore(
        ControlState state,
        LimbValues positions,
        bool? handLocked,
        LimbValues? awaited,
        string? grip = null
    )
    {
        _gripExpansion = grip is null || grip == Gate.Current.GripName ? _gripExpansion : new();
        Gate = JointSet.Every.NewGate(
            positions,
            grip ?? Gate.Current.GripName,
            startActive: state is ControlState.Active or ControlState.Degraded
        );
        HandLocked = handLocked ?? HandLocked;
        _tuning.Steering.Awaited = awaited ?? _tuning.Steering.Awaited;
        if (state == ControlState.Stopped)
        {
            Stop();
        }
    }

    private Steering TakeUp(Steering newest)
    {
        if (_steering is not null && _steering != newest)
        {
            newest.TakeOverFrom(_steering);
        }

        return _steering = newest;
    }

    private (Recognition Recognition, Hazard Hazard) Recognise(in StepContext context, TimeSpan now)
    {
        if (_recogniser is null)
        {
            return default;
        }

        if (FollowsAGap(now))
        {
            _recogniser.Forget();
        }

        _decided = (now, FrontEnd.Frames);
        _recogniser.Use(context.Weights!);
        Electrodes.JudgeBy(context.Weights!.Profile.Electrodes);
        return
            _recogniser.Recognise(FrontEnd.Window, Electrodes.Missing, context.Tuning.Substitution) is { } recognition
            ? (recognition, Hazard.None)
            : (default, Hazard.DecoderFailed);
    }

    /// <summary>Since the last decision the signal was unusable or late, or much of it was skipped.</summary>
    private bool FollowsAGap(TimeSpan now) =>
        SignalHazard != Hazard.None
        || now - _decided.At > Period + SafetyGate.StaleAfter
        || FrontEnd.Frames - _decided.Frames
            > FrontEnd.StepFrames + Profile.Layout.FramesIn(SafetyGate.StaleAfter.TotalMilliseconds);
}
