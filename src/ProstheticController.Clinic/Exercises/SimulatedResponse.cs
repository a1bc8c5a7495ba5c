using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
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

    // How fast they close on something fragile.
    private const double SlowestReachPerS = 0.2;
    private const double FastestReachPerS = 0.45;

    /// <summary>They change their effort in steps, and not at every glance.</summary>
    private const double EffortStep = 0.05;

    // Where 1 is a firm, comfortable contraction.
    private const double GentleEffort = 0.5;
    private const double StrongEffort = 1.5;

    private static readonly Attempt Rest = new(Motions.Rest);

    public static Attempt To(Exercise exercise, Tuning tuning)
    {
        ExerciseDisplay display = exercise.Display;
        if (display.Cursor is { } cursor)
        {
            return cursor.Target is { } target
                ? Steer(
                    [.. cursor.Joints.Select((joint, axis) => new Gap(joint, (target.Centre - cursor.Place)[axis]))],
                    CloseEnough * target.Width,
                    exercise.Profile,
                    exercise.Decided,
                    tuning
                )
                : Rest;
        }

        if (display.Posture is { } posture)
        {
            return posture is { Target: { } wanted, Dwelt: null }
                ? Steer(
                    [
                        .. wanted.Select(joint => new Gap(
                            Limb.Names.IndexOf(joint.Key),
                            (float)(joint.Value - posture.Positions[joint.Key])
                        )),
                    ],
                    CloseEnough * 2 * posture.Tolerance,
                    exercise.Profile,
                    exercise.Decided,
                    tuning
                )
                : Rest;
        }

        if (display.Lift is { } lift)
        {
            return To(lift, exercise.Prompt.Step, exercise.Profile, exercise.Decided, tuning);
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

    /// <summary>
    /// They close with care until they see the hand touch, and again for as long as the object slips. They do the same
    /// whether or not the hand can feel.
    /// </summary>
    /// <param name="number">Of the object. Their speed differs from one to the next.</param>
    internal static Attempt To(LiftDisplay lift, int number, Profile profile, Decision decided, Tuning tuning)
    {
        double speed = lift switch
        {
            { Stage: LiftStage.Open, Closure: > 0.05 } => -1,
            { Stage: LiftStage.Close, Touches: false } or { Stage: LiftStage.Slips } => double.Lerp(
                SlowestReachPerS,
                FastestReachPerS,
                number * 0.618 % 1
            ),
            _ => 0,
        };
        return Steer([new(Limb.Hand, (float)(speed * ApproachS))], SlowestPerS, profile, decided, tuning);
    }

    /// <summary>They close the widest gap, and the next with it where the decoder allows that and both have far to go.</summary>
    private static Attempt Steer(Gap[] gaps, double closeEnough, Profile profile, Decision decided, Tuning tuning)
    {
        var scheme = SchemeClinic.Of(profile);
        int? worked = scheme.JointInHand(decided);
        Gap[] open =
        [
            .. gaps.Where(gap => gap.Size >= closeEnough).OrderByDescending(gap => (gap.Joint == worked, gap.Size)),
        ];
        if (open is not [var most, ..])
        {
            return Rest;
        }

        if (scheme.Preparation(most.Joint, decided) is { } first)
        {
            return new(first);
        }

        string both = string.Join(
            '+',
            gaps.Where(gap => gap.Size > most.Size / 2).Select(gap => scheme.LabelFor(gap.Joint, gap.Way))
        );

        // They have learnt roughly what effort gives what speed.
        JointTuning joint = tuning.AllJoints[most.Joint];
        double intent = double.Lerp(
            joint.ThresholdTowards(most.Way),
            1,
            Math.Min(1, Math.Max(SlowestPerS, most.Size / ApproachS) / joint.GainTowards(most.Way))
        );
        string label = scheme.CanCombine(both) ? both : scheme.LabelFor(most.Joint, most.Way);
        return Stepped(label, Math.Max(scheme.EffortFor(intent), scheme.LeastEffortFor(label)));
    }

    private static Attempt Stepped(string label, double effort) =>
        new(label, EffortStep * Math.Round(effort / EffortStep));

    /// <summary>How far a joint has still to go, in ranges.</summary>
    private readonly record struct Gap(int Joint, float Signed)
    {
        public double Size => Math.Abs(Signed);

        public int Way => Signed < 0 ? -1 : 1;
    }
}
