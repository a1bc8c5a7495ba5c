using ProstheticController.Clinic.Exercises;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class CheckInTests : ControllerBench
{
    private static readonly string[] Three = ["wrist_flexion", "wrist_extension", "hand_close"];

    [Theory]
    [InlineData("covariance", false, "turned")]
    [InlineData("covariance", true, "upside down")]
    [InlineData("cnn-rnn", true, "upside down")]
    public void In_16_s_it_finds_how_the_band_sits_keeps_every_motion_and_can_be_gone_back_from(
        string decoder,
        bool mirrored,
        string told
    )
    {
        Use(Wearers.ProfileOf(decoder));
        (Profile before, string name) = (Bench.Loop.Profile, Controller.Status().Profile);
        Wearer = new SimulatedWearer(Wearers.Layout, seed: 7, turnDegrees: 90) { IsMirrored = mirrored };
        (TimeSpan start, JointValues held) = (Bench.Now, Bench.Latest.Positions);
        Controller.Calibrations.CheckIn(new(), "test");
        List<Prompt> cues = [];
        Follow(prompt =>
        {
            cues.AddRange(prompt.Now ? [prompt] : []);
            return prompt.Label;
        });

        Assert.Equal(16, (Bench.Now - start).TotalSeconds, 0.3);
        Assert.Equal(("rest", 4), (cues[0].Label, cues.DistinctBy(cue => cue.Step).Count()));
        Assert.Equal(held, Bench.Latest.Positions);
        Assert.True(Runner.View!.Phase == Phase.Done, Runner.View.Messages[0]);
        Assert.Contains(Runner.View.Messages, message => message.Contains(told));
        Assert.DoesNotContain(Runner.View.Messages, message => message.Contains("--"));
        Assert.StartsWith("Check-in of", Controller.Status().Profile);
        Assert.Equal(decoder, Bench.Loop.Profile.Decoder);
        Assert.Equal(before.Labels.Order(), Bench.Loop.Profile.Labels.Order());
        string[] motions = [.. Three, "hand_open"];
        Assert.Equal(motions, Decoded(motions));

        Controller.RollBack();
        Assert.Equal(name, Controller.Status().Profile);
    }

    [Fact]
    public void It_asks_for_more_motions_when_the_first_three_have_changed_but_ends_within_30_s()
    {
        Wearer = new SimulatedWearer(Wearers.Layout, person: 2, seed: 7, turnDegrees: 20);
        TimeSpan start = Bench.Now;
        Controller.Calibrations.CheckIn(new(), "test");
        HashSet<string> cued = [];
        Follow(prompt =>
        {
            cued.Add(prompt.Label);
            return prompt.Label;
        });

        Assert.InRange(cued.Count - 1, 4, 6);
        Assert.InRange((Bench.Now - start).TotalSeconds, 19, 30);
        Assert.True(Runner.View!.Phase == Phase.Done, Runner.View.Messages[0]);
        Assert.Equal(Wearers.Labels[1..], Decoded(Wearers.Labels[1..]));
    }

    [Theory]
    [InlineData("wrist_flexion rest hand_close", "no contraction was seen for wrist extension;")]
    [InlineData("wrist_flexion wrist_extension wrist_flexion", "wrist flexion and hand close looked alike;")]
    [InlineData("hand_close wrist_extension wrist_flexion", "mixed up")]
    public void One_that_is_unsound_changes_nothing_and_says_why(string made, string told)
    {
        Controller.Calibrations.CheckIn(new(Three), "test");
        Follow(prompt => made.Split(' ').ElementAtOrDefault(Array.IndexOf(Three, prompt.Label)) ?? "rest");
        AssertUnchanged(told);
        Assert.Equal(["hand_open"], Decoded(["hand_open"]));
    }

    [Fact]
    public void One_in_which_the_wearer_does_not_rest_changes_nothing()
    {
        Controller.Calibrations.CheckIn(new(Three), "test");
        Follow(prompt => prompt.Label == "rest" ? "hand_close" : prompt.Label);
        AssertUnchanged("relax fully at first");
    }

    [Fact]
    public void One_with_an_electrode_that_stays_lifted_changes_nothing()
    {
        Wearer.Break(2, ElectrodeFault.Noise);
        Controller.Calibrations.CheckIn(new(), "test");
        Follow(prompt => prompt.Label);
        AssertUnchanged("electrode 3 had no good contact");
    }

    [Fact]
    public void By_the_button_the_limb_shows_each_motion_slowly_and_is_then_the_wearers_again()
    {
        Wearer = new SimulatedWearer(Wearers.Layout, seed: 7, turnDegrees: 135);
        StopAndAskByButton();
        TimeSpan start = Bench.Now;
        Dictionary<string, float> shown = [];
        Follow(prompt =>
        {
            float furthest = Enumerable.Range(0, 4).Max(joint => Math.Abs(Bench.Latest.Positions[joint] - 0.5f));
            shown[prompt.Label] = Math.Max(shown.GetValueOrDefault(prompt.Label), prompt.Now ? furthest : 0);
            return prompt.Label;
        });

        Assert.Equal(19, (Bench.Now - start).TotalSeconds, 0.3);
        Assert.Equal([0, 0.3, 0.3, 0.3], shown.Values.Select(way => Math.Round(way, 1)));
        Assert.All(Bench.Seen, seen =>
            Assert.InRange(Enumerable.Range(0, 4).Max(joint => Math.Abs(seen.Command.Velocities[joint])), 0, 0.25)
        );
        Assert.Equal(Three, Decoded(Three));
    }

    [Fact]
    public void By_the_button_one_that_fails_leaves_the_limb_stopped_until_it_is_armed()
    {
        StopAndAskByButton();
        Follow(_ => "rest");
        Do("rest", 2);
        AssertUnchanged("no contraction was seen");
        Assert.Equal(ControlState.Stopped, Bench.Latest.State);

        Bench.Loop.Arm();
        Assert.Equal(["hand_close"], Decoded(["hand_close"]));
    }

    [Fact]
    public void A_stop_ends_it_and_a_stopped_or_locked_limb_is_not_led_from_the_port()
    {
        StopAndAskByButton();
        Do("rest", 8);
        Bench.Loop.Stop();
        Do("rest", 0.1);
        AssertUnchanged("the limb was stopped");
        void Ask() => Controller.Calibrations.CheckIn(new(Guided: true), "test");
        Assert.Contains("arm", Assert.Throws<Refusal>(Ask).Message);

        Bench.Loop.Arm();
        Bench.Loop.SetHandLock(true);
        Do("rest", 1);
        Assert.Contains("unlock", Assert.Throws<Refusal>(Ask).Message);
    }

    [Fact]
    public void The_limb_is_not_asked_to_show_a_motion_whose_joint_is_switched_off()
    {
        Bench.Loop.Tuning = Wearers.Tuned("""{"joints": {"wrist": {"gain": 0}}}""");
        StopAndAskByButton();
        Assert.Equal(4, Runner.View!.Plan!.Labels.Count);
        Assert.DoesNotContain(Runner.View.Plan.Labels, label => label.StartsWith("wrist", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("covariance-regression", "cannot be adapted from a few motions")]
    [InlineData("none", "calibrate first")]
    public void A_profile_that_cannot_be_checked_in_is_not_offered_it_and_the_button_moves_nothing(
        string decoder,
        string told
    )
    {
        Bench.Loop.Use(decoder == "none" ? Profile.Blank(Wearers.Layout) : Wearers.ProfileOf(decoder), new());
        Assert.Empty(ProfileView.Of(Bench.Loop, isWearers: true).CheckInMotions);
        StopAndAskByButton();
        Do("rest", 1);
        Assert.Contains(told, Runner.View!.Messages[0]);
        Assert.Equal(ControlState.Stopped, Bench.Latest.State);
    }

    [Fact]
    public void The_motions_can_be_chosen_among_the_profiles_own()
    {
        string Refused(params string[] motions) =>
            Assert.Throws<InputException>(() => Controller.Calibrations.CheckIn(new(motions), "test")).Message;
        Assert.Contains("at least 3 motions", Refused("hand_open", "Hand Open", "rest", "hand_close"));
        Assert.Contains("did you mean 'hand_open'", Refused("hand_opem"));

        Controller.Calibrations.CheckIn(new(["all"]), "test");
        Assert.Equal(Wearers.Labels, Runner.View!.Plan!.Labels);
    }

    [Fact]
    public void On_a_full_shelf_the_oldest_check_in_gives_way_and_nothing_else_does()
    {
        ProfileShelf shelf = Controller.Setup.Shelf;
        Profile small = ProfileFile.Load(Release.Released.Profile("covariance"));
        void Add(int number) =>
            shelf.Add(small with { TrainedOn = [$"{number}"] }, $"{number}", "test", isCheckIn: number is 5 or 9);
        Array.ForEach([.. Enumerable.Range(1, 100)], Add);
        Assert.Equal(["9"], shelf.Index.Profiles.Where(each => each.IsCheckIn).Select(each => each.Name));

        Add(101);
        Assert.Contains("delete some", Assert.Throws<Refusal>(() => Add(102)).Message);
    }

    private void StopAndAskByButton()
    {
        Bench.Loop.Stop();
        Do("rest", 0.2);
        Controller.Calibrations.CheckInByButton();
    }

    private void AssertUnchanged(string told)
    {
        Assert.Contains(told, Runner.View!.Messages[0]);
        Assert.Equal(Phase.Aborted, Runner.View.Phase);
        Assert.Same(Wearers.Covariance, Bench.Loop.Profile);
        Assert.Single(Controller.Setup.Shelf.Index.Profiles);
    }
}
