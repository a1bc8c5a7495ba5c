using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public class PostureTaskTests
{
    private static readonly Tuning HandAndWrist = Tuning.For(Wearers.Covariance).OnLimb(Limb.Hand, Limb.Wrist);

    [Theory]
    [InlineData("covariance", 1)]
    [InlineData("covariance", 2)]
    [InlineData("two-site", 1)]
    [InlineData("two-site", 2)]
    public void The_simulated_wearer_completes_the_TAC_test_while_the_limb_keeps_still(string decoder, int joints)
    {
        Profile profile = decoder == "two-site" ? SiteProfiles.Pair : Wearers.Covariance;
        Tuning tuning = Tuning.For(profile).OnLimb(Limb.Hand, Limb.Wrist);
        PostureResult result = Rehearsal
            .Run(
                PostureTask.Tac(profile, tuning, joints, postures: 4, seed: 1),
                tuning,
                new SimulatedWearer(profile.Layout, seed: SimulatedWearer.LiveSeed),
                decision => Assert.Equal(default, decision.Command.Velocities)
            )
            .Result;

        Assert.Equal(100, result.CompletionRate);
        Assert.All(result.Trials, trial =>
            Assert.Equal(joints, trial.Target.Values.Count(position => position != 0.5))
        );
        Assert.Equal(4, result.Trials.Select(trial => string.Join(' ', trial.Target.Values)).Distinct().Count());
    }

    [Fact]
    public void Practice_teaches_the_learner_a_band_that_has_turned()
    {
        Tuning tuning = Tuning.For(Wearers.Covariance);
        Lesson? lesson = null;
        PostureResult result = Rehearsal
            .Run(PostureTask.Practice(Wearers.Covariance, tuning, seed: 1), tuning, Mornings.Wearer(135), decision =>
                lesson = decision.Lesson
            )
            .Result;

        Assert.Equal(3, lesson!.Placement.Turn, 0.5);
        Assert.InRange(result.CompletionRate, 75, 100);
    }

    [Fact]
    public void A_wrong_motion_must_be_undone_and_costs_time_and_efficiency()
    {
        // At 0.1 ranges a second: 1 s wrong, 1 s back, and 3 s to the edge of the target, 0.3 away.
        PostureTrial trial = Play(
            (seconds, wanted, other) =>
                seconds switch
                {
                    < 1 => (other, 0.1f),
                    < 2 => (other, -0.1f),
                    < 5.5 => (wanted.Joint, 0.1f * wanted.Way),
                    _ => (other, 0),
                }
        );
        Assert.Equal(5, trial.CompletionS!.Value, 0.15);
        Assert.Equal(100 * 0.35 / 0.55, trial.PathEfficiency, 2.0);
    }

    [Fact]
    public void A_posture_is_not_reached_while_another_joint_is_off() =>
        Assert.Null(
            Play(
                (seconds, wanted, other) =>
                    seconds < 1 ? (other, 0.1f)
                    : seconds < 4.5 ? (wanted.Joint, 0.1f * wanted.Way)
                    : (other, 0)
            ).CompletionS
        );

    [Fact]
    public void More_joints_than_the_wearer_can_steer_are_refused() =>
        Assert.Contains(
            "1 to 2 joints",
            Assert.Throws<InputException>(() => PostureTask.Tac(Wearers.Covariance, HandAndWrist, 3, 8, 0)).Message
        );

    /// <param name="steer">Is given the time since the target appeared, and says which joint moves how fast.</param>
    private static PostureTrial Play(Func<double, (int Joint, int Way), int, (int Joint, float Speed)> steer)
    {
        var task = PostureTask.Tac(Wearers.Covariance, HandAndWrist, joints: 1, postures: 1, seed: 0);
        for (int step = 0, shown = 0; !task.IsOver; step++)
        {
            JointValues wanted = default;
            if (task.Display.Posture!.Target?.Single(each => each.Value != 0.5) is (string name, double position))
            {
                int joint = Limb.Joints.IndexOf(name);
                (int moved, float speed) = steer(
                    0.04 * shown++,
                    (joint, Math.Sign(position - 0.5)),
                    Limb.Hand + Limb.Wrist - joint
                );
                wanted[moved] = speed;
            }

            var samples = new SampleBlock(40 * step, 8, new float[40 * 8]);
            task.Observe(
                new(
                    default,
                    default,
                    default(Decision) with
                    {
                        Wanted = wanted,
                    },
                    default,
                    null,
                    Wearers.Covariance,
                    HandAndWrist,
                    samples
                )
            );
        }

        return task.Result.Trials[0];
    }
}
