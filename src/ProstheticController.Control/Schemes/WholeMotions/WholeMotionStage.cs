using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Sensing;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Composite;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>The request stage that carries out what whole motions are bound to. Without any, it changes nothing.</summary>
internal sealed class WholeMotionStage(Profile profile, HandLock handLock, GripChoice gripChoice) : IDisposable
{
    private readonly EventRecogniser? _recogniser = profile.Composite is null ? null : new(profile);
    private LimbValues _directions;
    private TimeSpan _movingFor;
    private bool _interrupted;

    public static Parameter<Tuning> Duration { get; } =
        new(
            "event_ms",
            "Movement after a whole motion",
            0,
            2000,
            "ms",
            "How long a joint moves after a whole motion that is bound to it.",
            t => t.EventMs,
            (t, v) => t with { EventMs = v }
        );

    /// <summary>The whole motion that the latest step found to have ended, if any.</summary>
    public MotionEvent? Ended { get; private set; }

    /// <summary>That motion was let through.</summary>
    public bool Accepted { get; private set; }

    public Fallback Fallback => _recogniser?.Fallback ?? Fallback.None;

    public Exception? Failure => _recogniser?.Failure;

    private bool InMotion => _recogniser is { InMotion: true };

    /// <summary>Takes the frame that the intake has just taken.</summary>
    public void Push(Intake intake, ReadOnlySpan<float> acceleration)
    {
        ElectrodeWatch electrodes = intake.Electrodes;
        _recogniser?.Push(
            intake.Frame,
            acceleration,
            electrodes.Suspect.With(electrodes.Unused),
            electrodes.Faults.Failed.With(electrodes.Unused)
        );
    }

    /// <summary>Where they are all that a profile has, takes the one under way as ended, and says whether there was one.</summary>
    public bool End()
    {
        if (profile.IsContinuous || _recogniser is null)
        {
            return false;
        }

        _recogniser.End();
        return _recogniser.HasEnded;
    }

    public void Stop() => (_movingFor, _interrupted) = (TimeSpan.Zero, true);

    /// <param name="actions">For each whole motion.</param>
    public Proposal Apply(in Proposal proposal, in StepContext context, ReadOnlySpan<EventAction> actions)
    {
        if (_recogniser is null)
        {
            return proposal;
        }

        Ended = _recogniser.Take();
        _interrupted |=
            !context.Current.IsDriving || context.IsShaken || context.InterferenceMs >= ElectrodeWatch.LastingMs;
        Accepted =
            !_interrupted
            && context.CanTrust(proposal)
            && context.Supervision is null
            && !context.HasBandMoved
            && Ended is { IsFamiliar: true } ended
            && ended.Verdict.Confidence >= context.Tuning.Rejection;
        _interrupted &= InMotion;

        // A movement that goes on by itself ends at any doubt, and at any new contraction.
        _movingFor = context.Current.IsDriving && !InMotion ? _movingFor : TimeSpan.Zero;
        if (Accepted)
        {
            Begin(actions[Ended!.Value.Verdict.Label], context);
        }

        Request request = proposal.Request;

        // Beside another scheme the limb goes on without them.
        bool isHelpless = !profile.IsContinuous && Fallback != Fallback.None;
        return proposal.With(isHelpless ? Hazard.DecoderFailed : Hazard.None) with
        {
            Request = request with
            {
                LimbVelocities = Move(request.LimbVelocities, context),
                AtRest = request.AtRest && (profile.IsContinuous || !InMotion),
            },
        };
    }

    public void Dispose() => _recogniser?.Dispose();

    private void Begin(in EventAction action, in StepContext context)
    {
        Tuning tuning = context.Tuning;
        handLock.IsLocked = action.Lock switch
        {
            LockChange.Lock => true,
            LockChange.Unlock => false,
            LockChange.Toggle => !handLock.IsLocked,
            _ => handLock.IsLocked,
        };
        if (action.GripName is { } grip)
        {
            gripChoice.Choose(grip, context.Current, tuning);
        }

        (_directions, _movingFor) = (
            tuning.LimbJoints.Keep(action.LimbDirections),
            TimeSpan.FromMilliseconds(tuning.EventMs)
        );
    }

    /// <summary>A bound movement gives way to whatever else the wearer asks for.</summary>
    private LimbValues Move(LimbValues asked, in StepContext context)
    {
        if (asked != default || _movingFor <= TimeSpan.Zero)
        {
            _movingFor = TimeSpan.Zero;
            return asked;
        }

        for (int joint = 0; joint < Limb.Names.Length; joint++)
        {
            asked[joint] = context.Speed * context.Tuning.AllJoints[joint].Velocity(_directions[joint]);
        }

        _movingFor -= context.Period;
        return asked;
    }
}
