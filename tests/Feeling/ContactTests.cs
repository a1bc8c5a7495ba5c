using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Simulation.Holding;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Feeling;

public class ContactTests
{
    private const string Blind = """{"grasp": {"stops_at_contact": false}}""";

    [Theory]
    [InlineData("abilityhand")]
    [InlineData("rohand-touch")]
    [InlineData("servo")]
    public void The_hand_stops_on_an_object_and_only_a_renewed_or_firmer_contraction_tightens_it(string name)
    {
        using var blind = new Grasping(BenchLimb.Named(name), Grasping.Firm, Blind);
        Assert.InRange(blind.Squeeze(4, effort: 0.6), 10, 30);

        using var hand = new Grasping(BenchLimb.Named(name), Grasping.Firm);
        hand.Do("hand_close", 4, effort: 0.6);
        double met = hand.ForceN;
        Assert.InRange(met, 0.5, 4);
        hand.Do("hand_close", 4, effort: 0.6);
        Assert.Equal(met, hand.ForceN, 0.1);

        double firmer = hand.Squeeze(2, effort: 1);
        Assert.InRange(firmer - met, 1, 6);
        double renewed = hand.Squeeze(0.6, effort: 0.6);
        Assert.InRange(renewed - firmer, 0.3, 2.5);
        Assert.True(hand.IsTouching);

        hand.Do("hand_open", 1.5);
        Assert.Equal((0, false), (hand.ForceN, hand.IsTouching));
    }

    [Fact]
    public void A_firmer_contraction_tightens_faster()
    {
        static double Added(double effort)
        {
            using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm);
            double met = hand.Squeeze(3, effort: 0.6);
            return hand.Squeeze(1, effort) - met;
        }

        Assert.InRange(Added(1) / Added(0.6), 2, 5);
    }

    [Fact]
    public void Each_finger_stops_at_its_own_place_and_lets_go_as_soon_as_the_wearer_opens()
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm);
        hand.Squeeze(5, effort: 0.6);
        Snapshot held = hand.Seen[^1];
        Assert.Equal(1, held.Command.Positions[Limb.Hand]);
        Assert.InRange(
            held.Command.LimbPositions[Limb.Names.IndexOf("little")] - held.Command.LimbPositions[Grasping.Index],
            0.02,
            0.07
        );

        hand.Do("hand_open", 2, until: () => !hand.IsTouching);
        Assert.InRange(hand.Seen[^1].Command.Positions[Limb.Hand], 0.85, 1);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.4)]
    [InlineData(0.5)]
    [InlineData(0.6)]
    public void A_finger_stops_within_one_step_and_20_ms_of_the_report_of_contact(double size)
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm with { Size = size });
        TimeSpan? reportedAt = null;
        hand.Limb.Reported = (told, at) => reportedAt ??= told.Joints[Grasping.Index]!.Value.ForceN >= 0.5 ? at : null;
        hand.Do("hand_close", 4, effort: 0.8);
        Snapshot moving = hand.Seen.FindLast(each => each.Command.LimbVelocities[Grasping.Index] > 0);
        Snapshot stopped = hand.Seen.Find(each => each.At > moving.At);
        Assert.InRange(
            stopped.At - reportedAt!.Value,
            TimeSpan.Zero,
            hand.Bench.Loop.Step.Period + TimeSpan.FromMilliseconds(20)
        );
    }

    [Fact]
    public void A_hand_does_not_go_after_what_slips_out_of_it()
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm);
        hand.Do("hand_close", 3, effort: 0.6);
        float at = hand.Seen[^1].Command.LimbPositions[Grasping.Index];
        hand.Limb.Palm.Give(null);
        hand.Do("hand_close", 2, effort: 1);
        Assert.Equal((at, false), (hand.Seen[^1].Command.LimbPositions[Grasping.Index], hand.IsTouching));

        hand.Do("rest", 1);
        hand.Squeeze(1.5, effort: 1);
        Assert.Equal(0.9, hand.Seen[^1].Command.LimbPositions[Grasping.Index], 0.01);
    }

    [Theory]
    [InlineData("abilityhand", """{"grasp": {"max_force_n": 8}}""", 8)]
    [InlineData("abilityhand", """{"grips": {"power": {"max_force_n": 6}}, "grasp": {"max_force_n": 8}}""", 6)]
    [InlineData("abilityhand", """{"grasp": {"gentle": true, "stops_at_contact": false}}""", 4)]
    [InlineData("rohand-touch", """{"grasp": {"gentle": true}}""", 4)]
    [InlineData("servo", """{"grasp": {"max_force_n": 8}}""", 8)]
    public void However_hard_the_wearer_squeezes_the_force_keeps_to_the_lowest_limit(
        string name,
        string tuning,
        double limitN
    )
    {
        using var hand = new Grasping(BenchLimb.Named(name), Grasping.Firm with { Stiffness = 150 }, tuning);
        Array.ForEach(new int[4], _ => hand.Squeeze(3, effort: 1));
        Assert.InRange(hand.ForceN, 0.8 * limitN, limitN + 0.2);
    }

    [Fact]
    public void Feedback_that_stops_coming_on_an_object_allows_no_tightening_and_the_hand_still_opens()
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm);
        double met = hand.Squeeze(3, effort: 0.6);
        hand.Limb.GivesFeedback = false;
        hand.Do("rest", 0.5);
        Assert.Equal(met, hand.Squeeze(2, effort: 1));
        hand.Do("hand_open", 2);
        Assert.Equal(0, hand.ForceN);
    }

    [Fact]
    public void A_hand_whose_sensor_has_died_on_an_object_closes_again_once_it_has_been_opened()
    {
        using var hand = new Grasping(BenchLimb.Named("servo"), Grasping.Firm);
        hand.Squeeze(3, effort: 0.6);
        hand.Limb.GivesFeedback = false;
        hand.Do("hand_open", 2);
        Assert.InRange(hand.Squeeze(2, effort: 1), 10, 13);
    }

    [Fact]
    public void A_second_try_comes_as_gently_as_the_first()
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm);
        double first = hand.Squeeze(5, effort: 0.6);
        hand.Do("hand_open", 2, effort: 0.6, until: () => !hand.IsTouching);
        hand.Do("rest", 1);
        hand.Seen.Clear();
        Assert.InRange(hand.Squeeze(2, effort: 0.6), 0.5, first + 1);
        Assert.InRange(hand.Seen.Max(each => each.Command.LimbVelocities[Grasping.Index]), 0.1, 0.5);
    }

    [Fact]
    public void A_grip_that_is_taken_up_while_closing_keeps_its_thumb_on_the_object()
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm with { Size = 0.65 });
        hand.Do("pinch_grip", 5, effort: 0.7);
        Snapshot[] after = [.. hand.Seen.SkipWhile(each => each.Decision is not { Touching: > 0 }).Skip(2)];
        Assert.Equal("pinch", after[^1].Command.GripName);
        Assert.All(after, each => Assert.InRange(each.Command.LimbVelocities[Limb.Thumb], 0, 2));
    }

    [Fact]
    public void The_step_allocates_nothing_with_an_object_in_the_hand()
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm, """{"grasp": {"gentle": true}}""");
        hand.Squeeze(3, effort: 0.8);
        using var replay = new ProstheticController.Control.Replay(Wearers.Covariance, hand.Bench.Loop.Tuning)
        {
            Learns = false,
        };
        replay.Step.Felt = hand.Seen.FindLast(each => each.Decision is not null).Decision!.Value.Felt;
        float[] frames = Wearers.Perform(("rest", 1), ("hand_close", 1), ("hand_open", 1));
        replay.Play(frames);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int at = 0; at < frames.Length; at += 8)
        {
            replay.Push(frames.AsSpan(at, 8));
        }

        Assert.Equal((before, true), (GC.GetAllocatedBytesForCurrentThread(), replay.Step.Grasp.Touching != 0));
    }

    [Fact]
    public void A_large_object_in_a_hand_that_is_mostly_open_keeps_its_grip()
    {
        using var hand = new Grasping(BenchLimb.Named("servo"), Grasping.Firm with { Size = 0.8 });
        hand.Squeeze(2, effort: 0.6);
        hand.Bench.Loop.ChooseGrip("key");
        hand.Do("rest", 0.5);
        Assert.Equal(
            ("power", true),
            (hand.Seen[^1].Command.GripName, hand.Seen[^1].Command.Positions[Limb.Hand] < 0.4)
        );
    }

    [Fact]
    public void The_hardware_s_limit_bounds_the_tuning_s()
    {
        var limits = new HardwareLimits(Settings.Parse("""{"max_force_n": 12}""", "config"));
        Assert.Equal(12, limits.Clamp(Wearers.Tuned("{}")).ForceLimitIn("power"));
        Assert.Contains(
            "grasp.max_force_n",
            Assert
                .Throws<InputException>(() =>
                    limits.Require(Settings.Parse("""{"grasp": {"max_force_n": 13}}""", "tuning"))
                )
                .Message
        );
    }

    [Fact]
    public void The_simulated_wearer_lifts_fragile_things_that_they_break_without_feedback()
    {
        static double Lifted(bool givesFeedback)
        {
            using var limb = BenchLimb.Named("abilityhand");
            limb.GivesFeedback = givesFeedback;
            return LiftStudy
                .Run(Wearers.Covariance, Wearers.Tuned("{}"), new(Wearers.Layout, seed: 7), limb, objects: 20, seed: 3)
                .LiftedRate;
        }

        Assert.InRange(Lifted(givesFeedback: true), 95, 100);
        Assert.InRange(Lifted(givesFeedback: false), 20, 90);
    }
}
