using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Service.Port;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class FitStatusTests : ControllerBench
{
    private static readonly WearMemory Unfamiliar = WearMemory.None with { IsUnfamiliar = true };

    public FitStatusTests() => Wearer = TurnedBand.Wearer();

    [Fact]
    public void A_band_that_is_not_followed_holds_the_limb_and_says_so_until_a_check_in()
    {
        Tune("""{"adaptation": false}""");
        for (int made = 0; Controller.Status().Fit!.Verdict != "misplaced"; made++)
        {
            Assert.InRange(made, 0, 8);
            Do(TurnedBand.Motions[made % 4], 2.5);
            Do("rest", 1.5);
        }

        JointValues held = Bench.Latest.Positions;
        Assert.All(Decoded(TurnedBand.Motions), motion => Assert.Equal("rest", motion));
        Assert.Equal(held, Bench.Latest.Positions);
        string[] lines = [.. StatusLines.Of(Controller.Status())];
        Assert.StartsWith("state    holding: the band seems to be turned by about 2 electrodes; ", lines[0]);
        Assert.Matches("^ways out check in.*Open hand", lines[1]);
        Assert.Equal(1, Controller.Records.Usage.All().Days.Single().Holds["misplaced_band"]);
        Assert.Contains(lines, line => line.StartsWith("fit      misplaced: ", StringComparison.Ordinal));
        Assert.Contains("prosthetic_fit{fit=\"misplaced\"} 1", Metrics.Of(Controller));

        Controller.Calibrations.CheckIn(new(), "test");
        Follow(prompt => prompt.Label);
        Assert.Equal(TurnedBand.Motions, Decoded(TurnedBand.Motions));
        Assert.Equal(("familiar", ""), (Controller.Status().Fit!.Verdict, Controller.Status().Reason));
    }

    [Fact]
    public void The_learner_goes_on_during_that_hold_which_does_not_end_in_mid_contraction()
    {
        Learn(TurnedBand.Followed);
        Tune("""{"adaptation": false}""");
        Do("rest", 1);
        Do("hand_close", 2.5);
        Do("rest", 1.5);
        Assert.Equal(Hazard.MisplacedBand, Bench.Latest.Hazard);
        Assert.NotEqual(TurnedBand.Followed, Bench.Loop.Learning!.Remembered);

        Do("hand_close", 1);
        Tune("""{"adaptation": true}""");
        Do("hand_close", 1);
        Assert.Equal((ControlState.Holding, Limb.Midway), (Bench.Latest.State, Bench.Latest.Positions[Limb.Hand]));
        Assert.Equal(["hand_close"], Decoded(["hand_close"]));
    }

    [Fact]
    public void The_prosthetist_may_have_it_slowed_instead()
    {
        Learn(TurnedBand.Followed);
        Tune(
            """{"adaptation": false, "misplaced_speed": 0.25, "unfamiliar_margin": 0, "rejection": 0, "pattern_tolerance": 1}"""
        );
        float Fastest(int from) =>
            Bench
                .Seen[from..]
                .Max(each =>
                    Enumerable.Range(0, Limb.Joints.Length).Max(joint => Math.Abs(each.Decision?.Wanted[joint] ?? 0))
                );
        float FastestInARound()
        {
            (Wearer, int from) = (TurnedBand.Wearer(), Bench.Seen.Count);
            Decoded(TurnedBand.Motions);
            return Fastest(from);
        }

        Bench.LearnerPause = TimeSpan.MaxValue;
        float slowed = FastestInARound();
        Assert.StartsWith("moves slowly, because the band", Controller.Status().Reason);
        Tune("""{"misplaced_speed": 1}""");
        Assert.InRange(slowed / FastestInARound(), 0.2, 0.3);
    }

    [Fact]
    public void A_swap_of_weights_in_mid_movement_neither_holds_the_limb_nor_allocates_on_the_control_thread()
    {
        Tune("""{"joints": {"hand": {"gain": 0.1}}}""");
        Learn(TurnedBand.Followed);
        Do("hand_open", 1);
        Do("rest", 1);
        Do("hand_close", 1);
        (int from, Lesson before) = (Bench.Seen.Count, Bench.Decisions.Last().Lesson!);
        Bench.Loop.Learning!.Resume(TurnedBand.Followed with { Doubt = 1.25f });
        Bench.Wait(TimeSpan.FromMilliseconds(20));
        Bench.Deliver(Wearer.Perform("hand_close", 0.06));
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        Bench.Loop.Control.Poll();
        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Bench.Poll();
        Assert.NotSame(before.Adapted, Bench.Decisions.Last().Lesson!.Adapted);

        Do("hand_close", 0.5);
        Assert.All(Bench.Seen[from..], each => Assert.True(each.Command.Velocities[Limb.Hand] > 0));
    }

    [Fact]
    public void It_shows_what_was_learnt_and_pauses_while_anything_is_degraded()
    {
        Learn(TurnedBand.Followed);
        Status status = Controller.Status();
        Assert.Equal(("on", true, ""), (status.Learning!.State, status.Learning.InUse, status.Reason));
        Assert.Equal(Wearers.Labels[1..].Order(), status.Learning.Contractions.Keys.Order());
        Assert.All(TurnedBand.Motions, motion => Assert.InRange(status.Learning.Contractions[motion], 1, 6));
        Assert.Equal(2, Math.Abs(status.Fit!.TurnElectrodes), 0.5);

        Wearer.Break(2, ElectrodeFault.FlatLine);
        Do("rest", 1.5);
        Do("hand_close", 2.5);
        Do("rest", 1.5);
        Assert.StartsWith("paused, because an electrode has failed", Controller.Status().Learning!.InWords());
        Assert.Same(TurnedBand.Followed, Bench.Loop.Learning!.Remembered);

        Bench.Loop.Stop();
        Do("rest", 0.1);
        Assert.Equal("the limb is stopped", Controller.Status().Learning!.Reason);
        Tune("""{"adaptation": false}""");
        Assert.Equal(("off", false), (Controller.Status().Learning!.State, Controller.Status().Learning!.InUse));
    }

    [Theory]
    [InlineData(
        "changed",
        "{}",
        "unlike those.*not adjusted itself yet; the limb moves only when it is clear.*check in now"
    )]
    [InlineData(
        "adapted",
        """{"unfamiliar_margin": 0}""",
        "unlike those.*has adjusted itself; .*as usual, and may confuse.*check in when"
    )]
    [InlineData(
        "adapted",
        """{"adaptation": false}""",
        "^unfamiliar: .*switched off; the limb moves only.*check in now"
    )]
    [InlineData("turned", "{}", "^misplaced: .*about 1 electrode; .*not adjusted itself yet; the limb is held still")]
    [InlineData("turned", """{"misplaced_speed": 0.3}""", "at 30 % of its speed, only on clear contractions, and may")]
    [InlineData(
        "turned",
        """{"misplaced_speed": 1, "unfamiliar_margin": 0}""",
        "at its full speed and may make the wrong"
    )]
    [InlineData(
        "followed",
        "{}",
        "^unfamiliar: .*upside down; the controller has adjusted itself; the limb moves only"
    )]
    [InlineData("followed", """{"adaptation": false}""", "^misplaced: .*upside down; .*switched off; the limb is held")]
    public void The_words_follow_the_lesson_and_the_tuning(string found, string tuning, string told)
    {
        Lesson adapted = new(Unfamiliar, Wearers.Covariance, default, []);
        Lesson lesson = found switch
        {
            "changed" => adapted with { Adapted = null },
            "turned" => adapted with { Placement = new(-0.75), HasMoved = true, IsLost = true },
            "followed" => adapted with { Placement = new(3, IsMirrored: true), HasMoved = true },
            _ => adapted,
        };
        Tuning tuned = Wearers.Tuned(tuning);
        Assert.Matches(told, FitView.Of(lesson, tuned, canCheckIn: true).InWords());
        Assert.StartsWith("calibrate", FitView.Of(lesson, tuned, canCheckIn: false).Advice!.Remedy);
    }
}
