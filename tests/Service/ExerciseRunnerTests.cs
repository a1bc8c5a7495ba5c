using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class ExerciseRunnerTests : ControllerBench
{
    [Fact]
    public void With_the_band_turned_the_limb_leads_slowly_and_the_better_profile_takes_over()
    {
        Wearer = new SimulatedWearer(Wearers.Layout, seed: 7, turnDegrees: 90);
        Bench.Loop.Stop();
        Do("rest", 0.2);
        Controller.Calibrations.StartByButton();
        List<(string Cue, Command Command)> shown = [];
        Follow(prompt =>
        {
            shown.AddRange(prompt.Now ? [(prompt.Label, Bench.Latest)] : []);
            return prompt.Label;
        });

        Assert.InRange(
            Bench.Seen.Max(seen => Enumerable.Range(0, 4).Max(joint => Math.Abs(seen.Command.Velocities[joint]))),
            0.1,
            0.25
        );
        Assert.InRange(shown.Last(each => each.Cue == "hand_open").Command.Positions[Limb.Hand], 0, 0.05);
        Assert.InRange(shown.Last(each => each.Cue == "wrist_extension").Command.Positions[Limb.Wrist], 0.95, 1);
        Assert.Equal(Grip.Pinch, shown.Last(each => each.Cue == "pinch_grip").Command.Grip);
        Assert.StartsWith("Calibration of", Controller.Status().Profile);

        Do("rest", 1);
        Do("wrist_flexion", 1);
        Assert.Equal("wrist_flexion", Controller.Status().Motion);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_old_profile_stays_if_the_wearer_does_not_follow_or_mixes_two_motions_up(bool rests)
    {
        Start(CalibrationKind.Guided, "hand_close", "hand_open", "wrist_flexion");
        Follow(prompt =>
            rests ? "rest"
            : prompt is { Label: "hand_open", Step: < 8 } ? "wrist_flexion"
            : prompt.Label
        );
        Assert.StartsWith("the old profile stays", Runner.View!.Messages[0]);
        Assert.Same(Wearers.Covariance, Bench.Loop.Profile);
        Assert.Single(Controller.Setup.Shelf.Index.Profiles);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void A_stop_aborts_a_guided_calibration_and_arming_does_not_resume_it(double afterS)
    {
        Start(CalibrationKind.Guided, "hand_close");
        Do("rest", afterS);
        Bench.Loop.Stop();
        Do("rest", 0.1);
        JointValues stopped = Bench.Latest.Positions;
        Assert.Equal((Phase.Aborted, ControlState.Stopped), (Runner.View!.Phase, Bench.Latest.State));
        Assert.Contains("arm", Assert.Throws<Refusal>(() => Start(CalibrationKind.Guided, "hand_close")).Message);

        Bench.Loop.Arm();
        Do("rest", 2);
        Assert.Equal((ControlState.Active, stopped), (Bench.Latest.State, Bench.Latest.Positions));
    }

    [Theory]
    [InlineData(CalibrationKind.Guided, "data stopped or came late")]
    [InlineData(CalibrationKind.Motions, "check its link")]
    public void A_sensor_that_falls_silent_ends_it(CalibrationKind kind, string cause)
    {
        Start(kind, "hand_close");
        Do("rest", 5);
        Bench.Wait(TimeSpan.FromSeconds(3));
        CatchUp();
        Assert.Equal(
            (Phase.Aborted, true, null),
            (Runner.View!.Phase, Runner.View.Messages[0].Contains(cause), Bench.Loop.Supervision)
        );
    }

    [Fact]
    public void A_cued_calibration_holds_the_limb_names_what_to_record_again_and_changes_nothing_until_accepted()
    {
        Start(CalibrationKind.Motions, "hand_close", "hand_open", "wrist_flexion");
        Assert.Contains("under way", Assert.Throws<Refusal>(() => Controller.RollBack()).Message);
        Follow(prompt => prompt.Label == "hand_open" ? "wrist_flexion" : prompt.Label);
        Assert.All(Bench.Seen, seen => Assert.Equal(JointValues.All(0.5f), seen.Command.Positions));
        MotionReview[] weak = [.. Runner.View!.Review!.Motions.Where(motion => motion.RecordAgain)];
        Assert.NotEmpty(weak);
        Assert.All(weak, motion =>
            Assert.Equal(["hand_open", "wrist_flexion"], new[] { motion.Label, motion.ConfusedWith }.Order())
        );

        Assert.Contains(
            "accept or discard",
            Assert.Throws<Refusal>(() => Runner.Start((profile, _) => new RestSurvey(profile), "test")).Message
        );
        Controller.Calibrations.Repeat(["hand_open"], "test");
        HashSet<string> cued = [];
        Follow(prompt =>
        {
            cued.Add(prompt.Label);
            return prompt.Label;
        });
        Assert.Equal(["hand_open"], cued);
        Assert.DoesNotContain(Runner.View.Review!.Motions, motion => motion.RecordAgain);
        Assert.Same(Wearers.Covariance, Bench.Loop.Profile);

        Controller.Calibrations.Accept("new", "test");
        Assert.NotSame(Wearers.Covariance, Bench.Loop.Profile);
        Assert.Equal(Wearers.Labels.Order(), Bench.Loop.Profile.Labels.Order());
    }

    [Fact]
    public void Neither_a_cancelled_test_nor_a_new_profile_gives_the_limb_back_in_mid_contraction()
    {
        Runner.Start((profile, _) => new RestSurvey(profile), "test");
        Do("hand_close", 1);
        Runner.Cancel();
        Do("hand_close", 1);
        Assert.Equal((ControlState.Holding, 0.5f), (Bench.Latest.State, Bench.Latest.Positions[Limb.Hand]));

        Do("rest", 1.2);
        Do("hand_open", 0.5);
        Assert.NotEqual(default, Bench.Latest.Velocities);
        Bench.Loop.Use(Wearers.Network, new());
        Do("hand_open", 1);
        Assert.Equal((ControlState.Holding, Hazard.ProfileChanged), (Bench.Latest.State, Bench.Latest.Hazard));
        Do("rest", 1.2);
        Assert.Equal(ControlState.Active, Bench.Latest.State);
    }

    [Fact]
    public void Guided_it_leads_no_other_joint_and_never_takes_a_profile_that_loses_a_motion()
    {
        Do("wrist_flexion", 1);
        Do("rest", 1);
        float wrist = Bench.Latest.Positions[Limb.Wrist];
        Controller.Calibrations.Start(
            new(CalibrationKind.Guided, ["hand_close"], 2, 2) { Basis = CalibrationBasis.Afresh },
            "test"
        );
        Follow(prompt => prompt.Label);
        Assert.Equal((true, wrist), (wrist < 0.4, Bench.Latest.Positions[Limb.Wrist]));
        Assert.Contains("cannot make hand_open", Runner.View!.Messages[1]);
        Assert.Same(Wearers.Covariance, Bench.Loop.Profile);

        Bench.Loop.Tuning = Wearers.Tuned("""{"joints": {"hand": {"gain": 0}}}""");
        Assert.Contains(
            "switched off",
            Assert.Throws<InputException>(() => Start(CalibrationKind.Guided, "hand_open")).Message
        );
    }

    [Fact]
    public void A_stop_gets_the_wearer_out_of_a_test_that_was_left_running()
    {
        Runner.Start((profile, tuning) => new FittsTest(profile, tuning, 48, seed: 1), "test");
        Do("rest", 1);
        Bench.Loop.Stop();
        Bench.Loop.Arm();
        Do("rest", 1);
        Assert.Equal((Phase.Aborted, ControlState.Active), (Runner.View!.Phase, Bench.Latest.State));
    }

    [Fact]
    public void A_chosen_profile_outlasts_a_start_with_another_source()
    {
        Controller.Use(Controller.Setup.Shelf.Add(Wearers.Network, "mine", "test").Id);
        List<string> notes = [];
        string DecoderWith(string source) =>
            new ProfileShelf(Folder, Bench.Time).Start(Wearers.Covariance, "old", source, notes.Add).Decoder;
        Assert.Equal(["covariance", "cnn-rnn"], [DecoderWith("file"), DecoderWith("sim")]);
        Assert.Contains("'mine' was chosen for another source", notes[0]);
    }

    [Fact]
    public void Without_a_profile_the_limb_never_starts()
    {
        Bench.Loop.Use(Profile.Blank(Wearers.Layout), new());
        Do("rest", 2);
        Assert.Equal(
            ("holding", true),
            (Controller.Status().State, Controller.Status().Reason.Contains("no profile yet"))
        );
    }

    [Fact]
    public void Without_a_profile_the_status_shows_each_electrodes_contact()
    {
        Bench.Loop.Use(Profile.Blank(Wearers.Layout), new());
        Wearer.Break(2, ElectrodeFault.Noise);
        Do("rest", 2);
        Assert.Equal(
            [new(2, false, "no sign of bad contact"), new(3, true, "noisy, as when lifted off the skin")],
            Controller.Status().Electrodes[1..3]
        );

        Wearer.Break(2, ElectrodeFault.None);
        Do("hand_close", 2);
        Assert.DoesNotContain(Controller.Status().Electrodes, electrode => electrode.Failed);
    }

    [Fact]
    public void The_button_names_a_lifted_electrode_and_leaves_a_profile_without_it_to_be_accepted()
    {
        // With the band turned, the new profile is by far the better one.
        Wearer = new SimulatedWearer(Wearers.Layout, seed: 7, turnDegrees: 90);
        Wearer.Break(2, ElectrodeFault.Noise);
        Controller.Calibrations.StartByButton();
        Do("rest", 3);
        Assert.StartsWith("electrode 3: noisy", Assert.Single(Controller.Status().Exercise!.Messages));

        Follow(prompt => prompt.Label);
        Assert.Equal(Phase.Review, Runner.View!.Phase);
        Assert.Same(Wearers.Covariance, Bench.Loop.Profile);

        Controller.Calibrations.Accept(null, "test");
        Assert.Equal([2], Bench.Loop.Profile.UnusedChannels);
    }

    [Fact]
    public void A_test_is_kept_and_can_be_read_back()
    {
        Runner.Start((profile, tuning) => new CuedMotionTest(profile, tuning, 1, seed: 1), "test");
        Follow(prompt => prompt.Label == "hand_open" ? "rest" : prompt.Label);
        Assessment kept = new AssessmentLog(Folder).Read(Runner.View!.Assessment!.Value);
        Assert.Equal(
            (500.0 / 6, 0, 100),
            (
                kept.Motion!.Overall.CompletionRate,
                kept.Motion.Motions["hand_open"].CompletionRate,
                kept.Motion.Motions["hand_close"].CompletionRate
            )
        );
        Assert.Equal(("old", true), (kept.Profile, kept.Simulated));
    }

    private void Start(CalibrationKind kind, params string[] motions) =>
        Runner.Start(
            (profile, tuning) => new CuedRoutine(profile, CalibrationPlan.For(profile, tuning, kind, motions, 2, 2)),
            "test"
        );
}
