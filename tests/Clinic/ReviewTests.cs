using ProstheticController.Clinic.Calibrating;
using ProstheticController.Service;
using ProstheticController.Service.Port;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public sealed class ReviewTests : ControllerBench
{
    [Fact]
    public void Cancelling_or_stopping_a_second_recording_leaves_the_review_as_it_was()
    {
        ExerciseView review = Calibrate(CalibrationBasis.Afresh);
        Assert.NotEmpty(review.Messages);
        foreach (Action interrupt in (Action[])[Runner.Cancel, Bench.Loop.Stop])
        {
            Controller.Calibrations.Repeat(["hand_open"], "test");
            Do("rest", 0.5);
            interrupt();
            Do("rest", 0.2);
            Assert.Equal((Phase.Review, review.Review!.Score), (Runner.View!.Phase, Runner.View.Review!.Score));
            Assert.Equal(review.Messages, Runner.View.Messages);
        }

        Runner.Cancel();
        Assert.Null(Runner.View);
    }

    [Fact]
    public void A_profile_that_has_lost_motions_names_them_and_is_not_compared()
    {
        CalibrationReview review = Calibrate(CalibrationBasis.Afresh).Review!;
        Assert.Equal((null, false), (review.CurrentScore, review.IsWorse));
        Assert.Contains("wrist_flexion", review.LostMotions!);
    }

    [Fact]
    public void A_motion_that_is_dropped_is_not_kept_from_the_profile_in_use_either()
    {
        Assert.NotNull(Calibrate(CalibrationBasis.BuildOn).Review!.CurrentScore);
        Assert.Throws<InputException>(() => Controller.Calibrations.Drop(["rest"]));
        Assert.Throws<InputException>(() => Controller.Calibrations.Drop(["hand_open", "hand_close"]));
        Controller.Calibrations.Drop(["hand_open"]);
        Follow(prompt => prompt.Label);
        Assert.Equal(["hand_open"], Runner.View!.Review!.LostMotions!);

        var scores = Runner.View.Review.Motions.ToDictionary(motion => motion.Label, motion => motion.Score);
        Controller.Calibrations.Accept(null, "test");
        Assert.Equal(Wearers.Labels.Except(["hand_open"]), Bench.Loop.Profile.Labels);
        Assert.Equal(scores, Controller.Setup.Shelf.InUse!.Scores);
        Assert.Equal(1, Controller.Records.Usage.All().Days[0].Calibrations);
    }

    [Fact]
    public void A_pause_holds_the_limb_records_nothing_and_gives_the_cue_again()
    {
        Start(CalibrationBasis.Afresh);
        Do("rest", 4.5);
        Do("hand_close", 0.8);
        Assert.Equal(("hand_close", true), (Runner.View!.Prompt.Label, Runner.View.Prompt.Now));

        Runner.Pause(true);
        Do("wrist_flexion", 5);
        Assert.Equal(
            ("hand_close", false, true),
            (Runner.View.Prompt.Label, Runner.View.Prompt.Now, Runner.View.Paused)
        );
        Assert.False(Bench.Latest.IsDriving);

        Runner.Pause(false);
        Follow(prompt => prompt.Label);
        Assert.All(Runner.Recordings.Trials, trial => Assert.Equal(1500 * 8, trial.Frames.Length));
        Assert.Equal(6, Runner.Recordings.Trials.Count);
        Assert.InRange(Runner.View.Review!.Score, 95, 100);
    }

    [Fact]
    public void A_limb_that_leads_cannot_be_paused()
    {
        Controller.Calibrations.Start(new CalibrationOrder(CalibrationKind.Guided), "test");
        Assert.Throws<Refusal>(() => Runner.Pause(true));
    }

    [Theory]
    [InlineData(CalibrationKind.Motions)]
    [InlineData(CalibrationKind.Sites)]
    [InlineData(CalibrationKind.Ramps)]
    public void One_below_the_floor_is_used_only_if_someone_has_reviewed_it(CalibrationKind kind)
    {
        Controller.Calibrations.Start(
            new(kind, ["hand_close", "hand_open"], 3, 1.5) { Basis = CalibrationBasis.Afresh },
            "test"
        );

        // The wearer misses the third cue of each motion.
        HashSet<(string Label, int Step)> cues = [];
        Follow(prompt =>
        {
            if (prompt.Now)
            {
                cues.Add((prompt.Label, prompt.Step));
            }

            return cues.Count(cue => cue.Label == prompt.Label) < 3 ? prompt.Label : "rest";
        });
        Assert.True(Runner.View!.Phase == Phase.Review, string.Join('\n', Runner.View.Messages));

        Assert.Contains(
            "under the floor",
            Assert.Throws<Refusal>(() => Controller.Calibrations.Accept(null, "test", isUnreviewed: true)).Message
        );
        Assert.Equal(("old", Phase.Review), (Controller.Setup.Shelf.InUse!.Name, Runner.View.Phase));

        Controller.Calibrations.Accept("seen", "test");
        Assert.Equal("seen", Controller.Setup.Shelf.InUse!.Name);
    }

    [Fact]
    public void A_sound_one_needs_no_review_even_if_it_has_fewer_motions()
    {
        Calibrate(CalibrationBasis.Afresh);
        Controller.Calibrations.Accept("new", "test", isUnreviewed: true);
        Assert.Equal("new", Controller.Setup.Shelf.InUse!.Name);
    }

    private void Start(CalibrationBasis basis) =>
        Controller.Calibrations.Start(
            new(CalibrationKind.Motions, ["hand_close", "hand_open"], 2, 1.5) { Basis = basis },
            "test"
        );

    private ExerciseView Calibrate(CalibrationBasis basis)
    {
        Start(basis);
        Follow(prompt => prompt.Label);
        return Runner.View!;
    }
}
