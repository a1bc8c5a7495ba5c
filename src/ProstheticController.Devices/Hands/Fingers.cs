using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Hands;

/// <summary>Turns commands into six angles. A motor stays as it was found until its own joint moves. It does no I/O.</summary>
/// <param name="found">Where the fingers are, which may be no grip of ours.</param>
/// <param name="first">The first command, whose pose is <paramref name="found"/> whatever it asks.</param>
internal sealed class Fingers(Pose found, Command first)
{
    /// <summary>For a gate without fingers: how fast a motor makes for its grip's path, on top of its speed along it.</summary>
    public const double SlewDegreesPerS = 120;

    /// <summary>For a hand that would go on to its last target, however long that took: how far a target may lead a finger.</summary>
    public const double MostLeadDegrees = 12;

    /// <summary>So that a late command cannot save up a leap.</summary>
    private const double LongestStepS = 0.05;

    private Pose _pose = found;
    private Command _last = first;
    private bool _gripChosen;

    public static GripShape ShapeOf(Grip grip) => GripShape.Shipped[(int)grip];

    /// <param name="present">Where the fingers are, if the targets must not run ahead of them.</param>
    public Pose Follow(in Command command, Pose? present = null)
    {
        Pose next = command.LimbJointCount > Limb.Digits[^1] ? AlongJoints(command) : AlongGrip(command);
        _last = command;
        return _pose = present is not { } at
            ? next
            : Pose.From(motor =>
                Math.Clamp(
                    next[motor],
                    Math.Min(_pose[motor], at[motor] - MostLeadDegrees),
                    Math.Max(_pose[motor], at[motor] + MostLeadDegrees)
                )
            );
    }

    /// <summary>A target that has been left behind its joint catches up only while the joint moves that way.</summary>
    private Pose AlongJoints(in Command command)
    {
        (Pose wanted, Pose before) = (Pose.Of(command.LimbPositions), Pose.Of(_last.LimbPositions));
        return Pose.From(motor =>
            (wanted[motor] - before[motor]) * (wanted[motor] - _pose[motor]) > 0 ? wanted[motor] : _pose[motor]
        );
    }

    /// <summary>A program that was written against a release makes a gate of four joints, whose hand stands for all the fingers.</summary>
    private Pose AlongGrip(in Command command)
    {
        float closure = command.Positions[Limb.Hand];
        double moved = closure - _last.Positions[Limb.Hand];
        int direction = !command.MayMove ? 0 : Math.Sign(moved != 0 ? moved : command.Velocities[Limb.Hand]);
        double slew = SlewDegreesPerS * Math.Clamp((command.IssuedAt - _last.IssuedAt).TotalSeconds, 0, LongestStepS);
        _gripChosen |= command.Grip != _last.Grip;
        (Pose wanted, Pose closed) = (Pose.Of(ShapeOf(command.Grip), closure), Pose.Of(ShapeOf(command.Grip), 1));
        return direction == 0 ? _pose : Pose.From(Step);

        // Opening never tightens a finger, and closing loosens one only for a grip that the wearer has chosen.
        double Step(int motor)
        {
            double gap = wanted[motor] - _pose[motor];
            double reach = motor == Pose.Rotator ? slew : slew + (Math.Abs(moved) * closed[motor]);
            bool mayMove = motor == Pose.Rotator || Math.Sign(gap) == direction || (direction > 0 && _gripChosen);
            return _pose[motor] + (mayMove ? Math.Clamp(gap, -reach, reach) : 0);
        }
    }
}
