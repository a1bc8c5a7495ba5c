using ProstheticController.Clinic.Calibrating;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Exercising;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class WaitingReviewTests : ControllerBench
{
    [Fact]
    public void It_outlasts_a_restart_exactly_until_it_is_accepted()
    {
        Record(new(Motions: ["hand_close", "hand_open"], Repetitions: 2, HoldS: 1.5));
        string fitted = ProfileFile.IdOf(Runner.Waiting.Profile!);
        Runner.Close();
        Assert.Null(Runner.View);

        Runner.ResumeReview();
        Assert.Equal(Phase.Review, Runner.View!.Phase);
        Controller.Calibrations.Accept(null, "test");
        Assert.Equal(fitted, Controller.Status().ProfileId);
        Runner.ResumeReview();
        Assert.Null(Runner.View);
    }

    [Fact]
    public void One_that_cannot_be_read_is_told_of()
    {
        File.WriteAllText(Folder[DraftFile.Name], "cut short");
        Runner.ResumeReview();
        Assert.Contains("was waiting for its review, but cannot be read", Assert.Single(Controller.Status().Notices));
    }

    [Fact]
    public void After_a_switch_of_profile_it_is_made_afresh_and_the_one_that_was_seen_cannot_be_accepted()
    {
        Use(Repertoire.Without(Wearers.Covariance, ["wrist_flexion"]));
        Record(new(Motions: ["hand_close"], Repetitions: 2, HoldS: 1.5));
        string? seen = Runner.View!.Id;
        Assert.DoesNotContain("wrist_flexion", Runner.Waiting.Profile!.Labels);

        Controller.RollBack();
        Assert.Contains(
            "no longer",
            Assert.Throws<Refusal>(() => Controller.Calibrations.Accept(null, "test", id: seen)).Message
        );
        Eventually.Holds(() => Runner.View!.Review is not null);
        Controller.Calibrations.Accept(null, "test", id: Runner.View!.Id);
        Assert.Contains("wrist_flexion", Bench.Loop.Profile.Labels);
    }

    [Fact]
    public void A_second_cancel_of_a_recording_does_not_discard_it()
    {
        Record(new(Motions: ["hand_close"], Repetitions: 2, HoldS: 1.5));
        Controller.Calibrations.Repeat(["hand_close"], "test");
        string? recording = Runner.View!.Id;
        Runner.IfShown(recording, Runner.Cancel);
        Runner.IfShown(recording, Runner.Cancel);
        Assert.Equal(Phase.Review, Runner.View!.Phase);
    }

    [Fact]
    public void Redoing_one_motion_leaves_each_other_its_own_score()
    {
        string[] motions = Controller.Setup.Shelf.InUse!.Motions!;
        Controller.Setup.Shelf.KeepScores(
            Controller.Status().ProfileId!,
            motions.Select(motion => KeyValuePair.Create(motion, 68.0))
        );
        Record(new(Repetitions: 2, HoldS: 1.5) { Redo = ["hand_close"] });
        Controller.Calibrations.Accept(null, "test");

        ShelvedProfile redone = Controller.Setup.Shelf.InUse!;
        Assert.InRange(redone.Scores!["hand_close"], 95, 100);
        Assert.All(motions.Except(["rest", "hand_close"]), motion => Assert.Equal(68, redone.Scores[motion]));
        Assert.InRange(redone.Score!.Value, 69, 80);
    }

    [Fact]
    public void What_was_said_of_a_profile_goes_when_another_is_used()
    {
        Record(new(Motions: ["hand_close"], Repetitions: 2, HoldS: 1.5));
        Controller.Calibrations.Accept("New", "test");
        Assert.Equal("New is now in use", Runner.View!.Messages[0]);
        Controller.RollBack();
        Assert.Null(Runner.View);
    }

    [Fact]
    public void Cues_that_their_page_no_longer_shows_are_paused_and_a_check_in_is_then_given_up()
    {
        Controller.Calibrations.CheckIn(new(), "test");
        Runner.Attend(isPresent: true);
        Do("rest", 4);
        Assert.False(Runner.View!.Paused);
        Do("rest", 2);
        Assert.True(Runner.View!.Paused);
        Assert.Equal("finish", Troubleshooter.Examine(Controller, looksBack: true).Step);
        Do("rest", 31);
        Assert.Equal((Phase.Aborted, "active"), (Runner.View!.Phase, Controller.Status().State));
    }

    private void Record(CalibrationOrder order)
    {
        Controller.Calibrations.Start(order with { Kind = CalibrationKind.Motions }, "test");
        Follow(prompt => prompt.Label);
    }
}
