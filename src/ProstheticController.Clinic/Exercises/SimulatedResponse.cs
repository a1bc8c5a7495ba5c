using System.Numerics;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Simulation;

namespace ProstheticController.Clinic.Exercises;

/// <summary>
/// What the simulated wearer tries on seeing an exercise's screen. Their muscles follow a reaction time later, so they
/// steer by where the cursor was.
/// </summary>
public static class SimulatedResponse
{
    /// <summary>They aim to close the gap in this long, which is slow enough for their delay.</summary>
    private const double ApproachS = 0.8;

    /// <summary>As a share of a target's width, how near its centre is near enough, along each joint.</summary>
    private const double CloseEnough = 0.3;

    private const double SlowestPerS = 0.08;

    /// <summary>They change their effort in steps, and not at every glance.</summary>
    private const double EffortStep = 0.05;

    // Where 1 is a firm, comfortable contraction.
    private const double GentleEffort = 0.5;
    private const double StrongEffort = 1.5;

    private static readonly Attempt Rest = new(Motions.Rest);

    public static Attempt To(Exercise exercise, Tuning tuning)
    {
        if (exercise.Display.Cursor is { } cursor)
        {
            return cursor.Target is { } target
                ? Steer(cursor, target, SchemeClinic.Of(exercise.Profile), tuning)
                : Rest;
        }

        Prompt prompt = exercise.Prompt;
        bool isDone = prompt.Once && 1000 * (prompt.Seconds - prompt.SecondsLeft) > SimulatedWearer.WholeMotionMs;

        // Unless told how hard, they try a little differently each time.
        double effort = prompt.Strength switch
        {
            PlannedTrial.Gentle => GentleEffort,
            PlannedTrial.Strong => StrongEffort,
            _ => SimulatedWearer.FirmestEffort * prompt.Effort ?? 0.75 + (0.4 * (prompt.Step * 0.618 % 1)),
        };
        return prompt.Now && !isDone && SimulatedWearer.CanMake(prompt.Label) ? Stepped(prompt.Label, effort) : Rest;
    }

    /// <summary>They move both joints at once where the decoder allows it and both have far to go.</summary>
    private static Attempt Steer(CursorDisplay cursor, FittsTarget target, SchemeClinic scheme, Tuning tuning)
    {
        Vector2 gap = target.Centre - cursor.Place;
        int most = Math.Abs(gap.X) >= Math.Abs(gap.Y) ? 0 : 1;
        if (Math.Abs(gap[most]) < CloseEnough * target.Width)
        {
            return Rest;
        }

        string Along(int axis) => Limb.MotionOf(cursor.Joints[axis], gap[axis] < 0 ? -1 : 1);

        string both = string.Join('+', cursor.Joints.Select((_, axis) => Along(axis)));
        bool together = Math.Abs(gap[1 - most]) > Math.Abs(gap[most]) / 2 && scheme.CanCombine(both);

        // They have learnt roughly what effort gives what speed.
        JointTuning joint = tuning.Joints[cursor.Joints[most]];
        double intent = double.Lerp(
            joint.ThresholdTowards(gap[most]),
            1,
            Math.Min(1, Math.Max(SlowestPerS, Math.Abs(gap[most]) / ApproachS) / joint.GainTowards(gap[most]))
        );
        return Stepped(together ? both : Along(most), scheme.EffortFor(intent));
    }

    private static Attempt Stepped(string label, double effort) =>
        new(label, EffortStep * Math.Round(effort / EffortStep));
}
