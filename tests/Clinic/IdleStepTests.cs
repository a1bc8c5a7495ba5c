using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

/// <summary>The step of a calibration in which the simulated wearer moves the arm about.</summary>
public class IdleStepTests
{
    private static readonly Tuning Usual = Tuning.For(Wearers.Covariance);

    [Theory]
    [InlineData(CalibrationKind.Motions)]
    [InlineData(CalibrationKind.Ramps)]
    [InlineData(CalibrationKind.Guided)]
    public void It_comes_last_and_once_and_its_activity_then_moves_the_limb_less(CalibrationKind kind)
    {
        string[] motions = ["hand_close", "hand_open", "wrist_flexion", "wrist_extension", "pronation", "supination"];
        var plan = CalibrationPlan.For(Wearers.Covariance, Usual, kind, ["Idle", .. motions], repetitions: 2);
        CuedRoutine routine = Rehearsal.Run(
            new CuedRoutine(Wearers.Covariance, plan),
            Usual,
            new(Wearers.Layout, seed: 3)
        );
        var draft = Draft.Fit(plan, routine.Trials, Wearers.Covariance, Usual);

        Assert.Equal(["rest", .. motions, "idle"], plan.Labels);
        Trial idle = Assert.Single(routine.Trials.Trials, trial => trial.Label == "idle");
        Assert.Equal(15 * 1000 * 8, idle.Frames.Length);
        Assert.DoesNotContain(draft.Review!.Motions, motion => motion.Label == "idle");

        // At the usual setting, the intent model may keep all of it still by itself.
        int Moves(Profile profile) =>
            Wearers
                .Replay(profile, idle.Frames, Tuning.For(profile) with { Responsiveness = 1 })
                .Count(each => each.Wanted != default);
        Assert.InRange(Moves(draft.Profile!), 0, Moves(draft.Profile! with { Idle = null }) - 1);
    }

    [Theory]
    [InlineData(CalibrationKind.Motions, true)]
    [InlineData(CalibrationKind.Ramps, true)]
    [InlineData(CalibrationKind.Guided, true)]
    [InlineData(CalibrationKind.Whole, false)]
    public void It_is_among_the_usual_cues(CalibrationKind kind, bool isCued) =>
        Assert.Equal(isCued, CalibrationPlan.For(Wearers.Covariance, Usual, kind).Labels.Contains("idle"));

    [Fact]
    public void It_is_no_motion_of_its_own() =>
        Assert.Contains(
            "motions besides rest",
            Assert
                .Throws<InputException>(() => CalibrationPlan.For(Wearers.Covariance, Usual, labels: ["idle"]))
                .Message
        );

    [Fact]
    public void Without_a_screen_the_limb_trembles_before_it_and_is_still_during_it()
    {
        var plan = CalibrationPlan.For(Wearers.Covariance, Usual, CalibrationKind.Guided, ["hand_close", "idle"]);
        var routine = new CuedRoutine(Wearers.Covariance, plan);
        List<(Prompt Prompt, Command Command)> seen = [];
        Rehearsal.Run(routine, Usual, new(Wearers.Layout, seed: 3), decision =>
            seen.Add((routine.Prompt, decision.Command))
        );

        Command[] before =
        [
            .. seen.Where(each => each.Prompt is { Label: "idle", Now: false }).Select(each => each.Command),
        ];
        Assert.All(before, command => Assert.InRange(command.Positions[Limb.Hand], 0.46, 0.54));
        int[] ways = [.. before.Select(command => Math.Sign(command.Velocities[Limb.Hand])).Where(way => way != 0)];
        Assert.InRange(ways.Zip(ways[1..]).Count(pair => pair.First != pair.Second), 10, 13);
        Assert.All(seen.Where(each => each.Prompt is { Label: "idle", Now: true, SecondsLeft: < 14 }), each =>
            Assert.Equal(0, each.Command.Velocities[Limb.Hand], 1e-4)
        );
    }
}
