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

    /// <summary>A target that is behind its joint goes this many times as fast.</summary>
    private const double CatchUp = 2;

    /// <summary>So that a late command cannot save up a leap.</summary>
    private const double LongestStepS = 0.05;

    private Pose _pose = found;
    private Command _last = first;
    private bool _gripChosen;

    public static GripShape ShapeOf(Grip grip) => GripShape.Shipped[(int)grip];

    /// <param name="present">Where the fingers are.</param>
    /// <param name="stalled">A bit for each motor that is stalled there. Its target comes back to it, unless that keeps it from opening.</param>
    public Pose Follow(in Command command, Pose present = default, int stalled = 0)
    {
        Pose next = command.LimbJointCount > Limb.Digits[^1] ? AlongJoints(command) : AlongGrip(command);
        bool isStill = JointSet.FingeredHand.Keep(command.LimbVelocities) == default;
        _last = command;
        return _pose = Pose.From(motor =>
            (stalled & (1 << motor)) != 0 && (isStill || (motor != Pose.Rotator && next[motor] > present[motor]))
                ? present[motor]
                : next[motor]
        );
    }

    /// <summary>A target that has been left behind its joint catches up only while the joint moves that way, and never leaps.</summary>
    private Pose AlongJoints(in Command command)
    {
        (Pose wanted, Pose before) = (Pose.Of(command.LimbPositions), Pose.Of(_last.LimbPositions));
        return Pose.From(motor =>
        {
            (double gap, double most) = (wanted[motor] - _pose[motor], CatchUp * (wanted[motor] - before[motor]));
            return most * gap <= 0 ? _pose[motor]
                : Math.Abs(gap) <= Math.Abs(most) ? wanted[motor]
                : _pose[motor] + most;
        });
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
