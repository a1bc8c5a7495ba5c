using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Hands;

/// <summary>Turns the one joint of the hand, and its grip, into six angles that never jump. It does no I/O.</summary>
/// <param name="found">Where the fingers are, which may be no grip of ours.</param>
/// <param name="first">The first command, whose pose is <paramref name="found"/> whatever it asks.</param>
internal sealed class Fingers(Pose found, Command first)
{
    /// <summary>How fast a motor makes for its grip's path, on top of its speed along it.</summary>
    public const double SlewDegreesPerS = 120;

    /// <summary>For a hand that would go on to its last target, however long that took: how far a target may lead a finger.</summary>
    public const double MostLeadDegrees = 12;

    /// <summary>So that a late command cannot save up a leap.</summary>
    private const double LongestStepS = 0.05;

    private Pose _pose = found;
    private Command _last = first;
    private bool _gripChosen;

    /// <param name="present">Where the fingers are, if the targets must not run ahead of them.</param>
    public Pose Follow(in Command command, Pose? present = null)
    {
        float closure = command.Positions[Limb.Hand];
        double moved = closure - _last.Positions[Limb.Hand];
        int direction = !command.MayMove ? 0 : Math.Sign(moved != 0 ? moved : command.Velocities[Limb.Hand]);
        double slew = SlewDegreesPerS * Math.Clamp((command.IssuedAt - _last.IssuedAt).TotalSeconds, 0, LongestStepS);
        _gripChosen |= command.Grip != _last.Grip;
        _last = command;

        (Pose wanted, Pose travel) = (command.Grip.At(closure), command.Grip.At(Math.Abs(moved)));
        return _pose = direction == 0 ? _pose : Pose.From(Step);

        double Step(int motor)
        {
            double gap = wanted[motor] - _pose[motor];
            double reach = motor == Pose.Rotator ? slew : slew + travel[motor];
            double next = _pose[motor] + (MayMove(motor, gap, direction) ? Math.Clamp(gap, -reach, reach) : 0);
            return present?[motor] is { } at
                ? Math.Clamp(
                    next,
                    Math.Min(_pose[motor], at - MostLeadDegrees),
                    Math.Max(_pose[motor], at + MostLeadDegrees)
                )
                : next;
        }
    }

    /// <summary>
    /// Opening never tightens a finger. Closing loosens one only for a grip that the wearer has chosen, since the
    /// hand may have been found holding something.
    /// </summary>
    private bool MayMove(int motor, double gap, int direction) =>
        motor == Pose.Rotator || Math.Sign(gap) == direction || (direction > 0 && _gripChosen);
}
