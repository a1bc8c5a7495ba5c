using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>
/// The last request stage. It turns the hand's movement and its grip into a velocity for each digit, so that every motor
/// passes the gate. The thumb gets out of the way while it turns and while the fingers change shape.
/// </summary>
internal sealed class GripExpansion
{
    /// <summary>The thumb can turn, and the fingers can pass it, while it is bent no further than this.</summary>
    public const float ThumbClear = 0.25f;

    /// <summary>In ranges per second: how fast a digit makes for its grip's path, on top of its speed along it.</summary>
    private const float SlewPerS = 1;

    // A digit this near to its place has arrived, and a finger this near is no longer in the thumb's way.
    private const float Arrived = 0.005f;
    private const float Near = 0.1f;

    private string? _grip;

    /// <summary>The grip has changed, and the digits are not yet on its path.</summary>
    private bool _isReshaping;

    /// <summary>They make for it with no contraction. Any hold ends that.</summary>
    private bool _goesAlone;

    /// <param name="limits">Those that the gate will apply.</param>
    public Proposal Apply(in Proposal proposal, in StepContext context, ReadOnlySpan<JointLimits> limits)
    {
        if (!context.Tuning.LimbJoints.HasFingers)
        {
            return proposal;
        }

        (Command current, LimbValues velocities) = (context.Current, proposal.Request.LimbVelocities);
        bool hasChanged = current.GripName != (_grip ?? current.GripName);

        // A finger that has met something will never reach its path, and the thumb must not make way for it.
        hasChanged &= !context.IsOnObject;
        (_grip, _isReshaping) = (current.GripName, (_isReshaping && !context.IsOnObject) || hasChanged);
        _goesAlone =
            (_goesAlone || hasChanged)
            && _isReshaping
            && current.IsDriving
            && !context.HandLocked
            && !MovesADigit(velocities);

        JointLimits hand = limits[Limb.Hand];
        float speed = Math.Clamp(velocities[Limb.Hand], -hand.SpeedPerS, hand.SpeedPerS);
        if (speed == 0 && !_goesAlone)
        {
            return proposal;
        }

        float seconds = (float)context.Period.TotalSeconds;
        float from = current.LimbPositions[Limb.Hand];
        float closure = Math.Clamp(
            from + (speed * seconds),
            Math.Min(from, hand.MinPosition),
            Math.Max(from, hand.MaxPosition)
        );
        GripShape shape = context.Tuning.GripNamed(current.GripName);
        LimbValues gaps = GapsTo(shape, closure, context, limits);
        float slew = context.Supervision is { } leader
            ? Math.Min(leader.SpeedPerS, Supervision.Fastest)
            : context.Speed * SlewPerS;
        foreach (int digit in Limb.Digits)
        {
            float travel = (float)context.Tuning.AllJoints[digit].Direction * (shape.Closed[digit] - shape.Open[digit]);
            float closing = travel != 0 ? travel : (float)context.Tuning.AllJoints[digit].Direction;

            // Opening never tightens a finger. Closing loosens one only for a new grip, since it may be holding something.
            bool mayMove =
                digit == Limb.ThumbTurn
                || _goesAlone
                || (_isReshaping && speed > 0)
                || gaps[digit] * closing * speed > 0;
            float most = context.Supervision is null ? slew + Math.Abs(speed * travel) : slew;
            velocities[digit] =
                mayMove && velocities[digit] == 0 ? Math.Clamp(gaps[digit] / seconds, -most, most) : velocities[digit];
        }

        return proposal.With(velocities);
    }

    private static bool MovesADigit(LimbValues velocities)
    {
        velocities[Limb.Hand] = 0;
        return JointSet.FingeredHand.Keep(velocities) != default;
    }

    /// <summary>How far each digit may now go towards its place.</summary>
    private LimbValues GapsTo(GripShape shape, float closure, in StepContext context, ReadOnlySpan<JointLimits> limits)
    {
        (LimbValues positions, LimbValues gaps, float fingersGap) = (context.Current.LimbPositions, default, 0);
        foreach (int digit in Limb.Digits)
        {
            gaps[digit] = GapTo(
                shape.At(digit, closure),
                positions[digit],
                context.Tuning.AllJoints[digit],
                limits[digit]
            );
            fingersGap =
                digit == Limb.Thumb || digit == Limb.ThumbTurn
                    ? fingersGap
                    : Math.Max(fingersGap, Math.Abs(gaps[digit]));
        }

        _isReshaping &=
            fingersGap > Arrived || Math.Abs(gaps[Limb.Thumb]) > Arrived || Math.Abs(gaps[Limb.ThumbTurn]) > Arrived;
        _goesAlone &= _isReshaping;
        if (Math.Abs(gaps[Limb.ThumbTurn]) <= Arrived && (!_isReshaping || fingersGap <= Near))
        {
            return gaps;
        }

        JointTuning thumb = context.Tuning.AllJoints[Limb.Thumb];
        float toClear = GapTo(ThumbClear, positions[Limb.Thumb], thumb, limits[Limb.Thumb]);
        bool isClear = toClear * thumb.Direction > -Arrived;
        if ((isClear || _isReshaping) && shape.At(Limb.Thumb, closure) > ThumbClear)
        {
            gaps[Limb.Thumb] = toClear;
        }

        // A thumb that was found shut stays unturned until the hand has been opened.
        foreach (int digit in Limb.Digits)
        {
            bool waits = !isClear && (digit == Limb.ThumbTurn || (_isReshaping && digit != Limb.Thumb));
            gaps[digit] = waits ? 0 : gaps[digit];
        }

        return gaps;
    }

    /// <summary>A digit that cannot move, or that the limb lacks, is as near as it will get.</summary>
    private static float GapTo(float place, float position, JointTuning digit, JointLimits limits) =>
        limits.SpeedPerS == 0 ? 0 : Math.Clamp(digit.Mounted(place), limits.MinPosition, limits.MaxPosition) - position;
}
