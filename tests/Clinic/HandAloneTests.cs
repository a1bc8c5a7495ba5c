using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public class HandAloneTests
{
    private static readonly Tuning HandAlone = Tuning.For(Profile).OnLimb(Limb.Hand);

    private static Profile Profile => Wearers.Covariance;

    [Theory]
    [InlineData(CalibrationKind.Motions, "rest hand_close hand_open pinch_grip idle")]
    [InlineData(CalibrationKind.Guided, "rest hand_close hand_open pinch_grip idle")]
    [InlineData(CalibrationKind.Ramps, "rest hand_close hand_open idle")]
    public void A_calibration_cues_only_the_hand(CalibrationKind kind, string labels)
    {
        Assert.Equal(labels.Split(' '), CalibrationPlan.For(Profile, HandAlone, kind).Labels);
        Assert.Equal(
            ["rest", "hand_close", "hand_open", "idle"],
            CalibrationPlan.For(Profile.Blank(Wearers.Layout), HandAlone, kind).Labels
        );
    }

    [Fact]
    public void Other_motions_can_still_be_recorded_to_be_assigned_but_the_limb_cannot_show_them()
    {
        string[] wrist = ["wrist_flexion", "wrist_extension"];
        Assert.Equal(["rest", .. wrist], CalibrationPlan.For(Profile, HandAlone, labels: wrist).Labels);
        Assert.Contains(
            "that the limb lacks; choose among hand_",
            Assert
                .Throws<InputException>(() => CalibrationPlan.For(Profile, HandAlone, CalibrationKind.Guided, wrist))
                .Message
        );
        Tuning assigned = Wearers.Tuned("""{"motions": {"wrist_flexion": "hand_close"}}""").OnLimb(Limb.Hand);
        Assert.Contains("wrist_flexion", CalibrationPlan.For(Profile, assigned, CalibrationKind.Guided).Labels);
    }

    [Fact]
    public void The_limb_does_not_show_a_way_that_is_switched_off()
    {
        Tuning tuning = Wearers.Tuned("""{"joints": {"hand": {"closing_gain": 0}}}""").OnLimb(Limb.Hand);
        Assert.Equal(
            ["rest", "hand_open", "idle"],
            CalibrationPlan.For(Profile, tuning, CalibrationKind.Guided).Labels
        );
    }

    [Fact]
    public void A_check_in_asks_only_for_the_hand_and_follows_a_turned_band_with_every_motion_kept()
    {
        Profile profile = Repertoire.Without(Profile, ["pinch_grip"]);
        CalibrationPlan plan = CheckInRoutine.Plan(profile, HandAlone);
        Assert.Equal(["hand_close", "hand_open", "rest"], plan.Labels.Order());

        var wearer = new SimulatedWearer(Wearers.Layout, 0, 3, 90);
        CuedRoutine routine = Rehearsal.Run(new CuedRoutine(profile, plan), HandAlone, wearer);
        Profile adapted = Draft.Fit(plan, routine.Trials, profile, HandAlone, default).Profile!;
        Assert.Equal(profile.Labels, adapted.Labels);
        Assert.All(plan.Labels, label =>
            Assert.Equal(label, Wearers.Replay(adapted, wearer.Perform(label, 1.5))[^1].LabelIn(adapted))
        );
    }

    [Fact]
    public void The_Fitts_test_runs_along_a_line()
    {
        FittsResult result = Rehearsal
            .Run(new FittsTest(Profile, HandAlone, 6, seed: 1), HandAlone, new(Wearers.Layout, seed: 3))
            .Result;
        Assert.Equal(["hand"], result.Joints);
        Assert.Equal(100, result.CompletionRate);
        Assert.Equal([-1, 1], result.Trials.Select(trial => Math.Sign(trial.Target.X)).Distinct().Order());
        Assert.Equal((48, 12), (FittsTarget.AlongALine.Count, FittsTarget.AlongALine.Distinct().Count()));
    }

    [Fact]
    public void The_Motion_Test_cues_only_the_hand()
    {
        MotionTestResult result = Rehearsal
            .Run(new CuedMotionTest(Profile, HandAlone, 1, seed: 1), HandAlone, new(Wearers.Layout, seed: 3))
            .Result;
        Assert.Equal(["hand_close", "hand_open", "pinch_grip"], result.Motions.Keys);
        Assert.Equal(100, result.Overall.CompletionRate);
    }

    [Fact]
    public void Rest_suggests_a_threshold_for_each_way_of_the_hand()
    {
        var survey = new RestSurvey(Profile);
        for (int step = 0; !survey.IsOver; step++)
        {
            Decision decision = default(Decision) with { Intent = JointValues.All(step % 2 == 0 ? -0.2f : 0.1f) };
            survey.Observe(
                new(default, default, decision, default, null, Profile, HandAlone, new(40 * step, 8, new float[320]))
            );
        }

        Assert.Equal(new() { ["hand"] = 0.35 }, survey.Thresholds);
        Assert.Equal(
            new() { ["opening_threshold"] = 0.35, ["closing_threshold"] = 0.2 },
            Assert.Single(survey.WayThresholds).Value
        );
    }
}
