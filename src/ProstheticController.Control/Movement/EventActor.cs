using ProstheticController.Decoding.Composite;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>Carries out what whole motions are bound to, by changing the requests that go to the gate.</summary>
internal sealed class EventActor
{
    private Grip? _chosenGrip;
    private JointValues _directions;
    private TimeSpan _movingFor;
    private bool _interrupted;

    public bool HandLocked { get; set; }

    public void Reset() => (HandLocked, _movingFor, _interrupted) = (false, TimeSpan.Zero, true);

    /// <summary>Acts on a motion that has just ended, and says whether it was let through.</summary>
    public bool Take(MotionEvent? ended, bool inMotion, MotionMap map, in Command current)
    {
        _interrupted |= !current.IsDriving;
        bool accepted =
            !_interrupted && ended is { IsFamiliar: true } && ended.Value.Verdict.Confidence >= map.Tuning.Rejection;
        _interrupted &= inMotion;

        // A movement that goes on by itself ends at any doubt, and at any new contraction.
        _movingFor = current.IsDriving && !inMotion ? _movingFor : TimeSpan.Zero;
        if (accepted)
        {
            EventAction action = map.ActionFor(ended!.Value.Verdict.Label);
            HandLocked = action.Lock switch
            {
                LockChange.Lock => true,
                LockChange.Unlock => false,
                LockChange.Toggle => !HandLocked,
                _ => HandLocked,
            };
            _chosenGrip = action.Grip ?? _chosenGrip;
            (_directions, _movingFor) = (action.Directions, TimeSpan.FromMilliseconds(map.Tuning.EventMs));
        }

        return accepted;
    }

    /// <param name="namesGrip">The continuous decoder's motion is itself a grip, which overrules the chosen one.</param>
    /// <param name="speed">Multiplies the velocities of a bound movement.</param>
    public Request Apply(Request request, bool namesGrip, MotionMap map, in Command current, float speed)
    {
        JointValues velocities = request.Velocities;
        _movingFor = velocities == default ? _movingFor : TimeSpan.Zero;
        for (int joint = 0; _movingFor > TimeSpan.Zero && joint < Limb.Joints.Length; joint++)
        {
            velocities[joint] = speed * map.Tuning.Joints[joint].Velocity(_directions[joint]);
        }

        _movingFor -= _movingFor > TimeSpan.Zero ? request.Duration : TimeSpan.Zero;
        velocities[Limb.Hand] = HandLocked ? 0 : velocities[Limb.Hand];
        return request with
        {
            Velocities = velocities,
            Grip =
                HandLocked ? current.Grip
                : namesGrip || !Limb.MayChangeGrip(current) ? request.Grip
                : _chosenGrip ?? request.Grip,
        };
    }
}
