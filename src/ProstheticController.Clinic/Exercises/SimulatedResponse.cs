using System.Numerics;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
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

    private static readonly Attempt Rest = new(Motions.Rest);

    public static Attempt To(Exercise exercise, Tuning tuning)
    {
        if (exercise is FittsTest test)
        {
            return test.Target is { } target ? Steer(test, target, tuning) : Rest;
        }

        Prompt prompt = exercise.Prompt;
        bool isDone = prompt.Once && 1000 * (prompt.Seconds - prompt.SecondsLeft) > SimulatedWearer.WholeMotionMs;

        // Unless told how hard, they try a little differently each time.
        double effort = SimulatedWearer.FirmestEffort * prompt.Effort ?? 0.75 + (0.4 * (prompt.Step * 0.618 % 1));
        return prompt.Now && !isDone && SimulatedWearer.CanMake(prompt.Label) ? Stepped(prompt.Label, effort) : Rest;
    }

    /// <summary>They move both joints at once where the decoder allows it and both have far to go.</summary>
    private static Attempt Steer(FittsTest test, FittsTarget target, Tuning tuning)
    {
        Vector2 gap = target.Centre - test.Cursor;
        int most = Math.Abs(gap.X) >= Math.Abs(gap.Y) ? 0 : 1;
        if (Math.Abs(gap[most]) < CloseEnough * target.Width)
        {
            return Rest;
        }

        string Along(int axis) => Limb.MotionOf(test.Joints[axis], gap[axis] < 0 ? -1 : 1);
        bool regresses = test.Profile.Regression is not null;
        string both = $"{Along(0)}+{Along(1)}";
        bool together =
            Math.Abs(gap[1 - most]) > Math.Abs(gap[most]) / 2 && (regresses || test.Profile.Labels.Contains(both));

        // They have learnt roughly what effort gives what speed: a classifier's rises with its square.
        JointTuning joint = tuning.Joints[test.Joints[most]];
        double intent = double.Lerp(
            joint.Threshold,
            1,
            Math.Min(1, Math.Max(SlowestPerS, Math.Abs(gap[most]) / ApproachS) / joint.Gain)
        );
        return Stepped(
            together ? both : Along(most),
            regresses ? SimulatedWearer.FirmestEffort * intent : Math.Sqrt(intent)
        );
    }

    private static Attempt Stepped(string label, double effort) =>
        new(label, EffortStep * Math.Round(effort / EffortStep));
}
