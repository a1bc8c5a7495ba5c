using System.Text.Json.Nodes;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Port;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

/// <summary>What a calibration takes from the profile in use.</summary>
public sealed class AddingUpTests : ControllerBench
{
    [Fact]
    public void One_motion_is_added_and_the_review_says_that_the_others_are_kept_but_not_scored()
    {
        ExerciseView review = Calibrate(new(Motions: ["pronation"]));
        Assert.Equal(["rest", "pronation"], review.Review!.Motions.Select(motion => motion.Label));
        Assert.Contains(review.Messages, message =>
            message.Contains("hand_close, hand_open") && message.Contains("keeps")
        );
        Assert.Contains(review.Messages, message => message.Contains("no score here"));
        Assert.DoesNotContain(review.Messages, message => message.Contains("cannot make"));

        string[] motions = ["pronation", "hand_close", "wrist_extension"];
        Assert.Equal(motions, Decoded(motions));
    }

    [Fact]
    public void A_motion_that_is_redone_is_learnt_as_it_is_made_now()
    {
        Calibrate(new() { Redo = ["Hand Open"] }, label => label == "hand_open" ? "supination" : label);
        Assert.Equal(["hand_open", "wrist_flexion"], Decoded(["supination", "wrist_flexion"]));
    }

    [Fact]
    public void A_motion_is_dropped_with_no_recording_and_comes_back_with_the_earlier_profile()
    {
        Controller.Setup.Tune(
            (store, profile) =>
                store.Change(
                    new() { ["motions"] = new JsonObject { ["pinch_grip"] = "key_grip" } },
                    profile,
                    "test",
                    null
                )
        );
        Controller.Drop(["pinch grip"], "test");
        Assert.Equal(Wearers.Labels.Except(["pinch_grip"]), Bench.Loop.Profile.Labels);
        Assert.StartsWith("Without pinch grip", Controller.Status().Profile);
        Assert.Equal(["hand_close"], Decoded(["hand_close"]));

        Assert.Contains("no motion 'rest'", Assert.Throws<InputException>(() => Controller.Drop(["rest"], "")).Message);
        Controller.RollBack();
        Assert.Equal(Wearers.Labels, Bench.Loop.Profile.Labels);
    }

    [Theory]
    [InlineData(null, true, true)]
    [InlineData(CalibrationBasis.Afresh, true, false)]
    [InlineData(CalibrationBasis.NewWearer, false, false)]
    public void A_network_is_kept_except_for_a_new_wearer_and_unticked_motions_only_when_building_on_it(
        CalibrationBasis? basis,
        bool keepsNetwork,
        bool keepsMotions
    )
    {
        Use(Wearers.Network);
        string[] motions = ["hand_close", "hand_open", "wrist_flexion"];
        ExerciseView review = Calibrate(new(Motions: motions) { Basis = basis });
        Profile profile = Bench.Loop.Profile;

        Assert.Equal(
            keepsNetwork,
            profile.Network?.Onnx.Span.SequenceEqual(Wearers.Network.Network!.Onnx.Span) == true
        );
        Assert.Equal((keepsMotions ? Wearers.Network.Labels : ["rest", .. motions]).Order(), profile.Labels.Order());
        Assert.Equal(!keepsMotions, review.Messages.Any(message => message.Contains("cannot make")));
        Assert.Equal(motions, Decoded(motions));
    }

    [Fact]
    public void What_cannot_be_built_on_or_redone_is_refused_before_any_cue()
    {
        string Refused(CalibrationOrder order) =>
            Assert.Throws<InputException>(() => Controller.Calibrations.Start(order, "test")).Message;
        Assert.Contains("no motion 'pronation' to redo", Refused(new() { Redo = ["pronation"] }));
        Assert.Contains("do not also", Refused(new() { Redo = ["hand_open"], Basis = CalibrationBasis.Afresh }));
        Assert.Contains("afresh", Refused(new(CalibrationKind.Ramps) { Basis = CalibrationBasis.BuildOn }));
        Assert.Null(Runner.View);
    }

    /// <summary>Accepts the result, and returns the review that it had.</summary>
    private ExerciseView Calibrate(CalibrationOrder order, Func<string, string>? made = null)
    {
        Controller.Calibrations.Start(order with { Repetitions = 2, HoldS = 2 }, "test");
        Follow(prompt => made?.Invoke(prompt.Label) ?? prompt.Label);
        ExerciseView review = Runner.View!;
        Assert.True(review.Phase == Phase.Review, string.Join('\n', review.Messages));
        Controller.Calibrations.Accept(null, "test");
        return review;
    }
}
