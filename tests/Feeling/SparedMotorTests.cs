using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Devices.RoHand;
using ProstheticController.Safety;
using ProstheticController.Simulation.Emulators.AbilityHand;
using ProstheticController.Simulation.Emulators.RoHand;
using ProstheticController.Simulation.Holding;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Feeling;

public class SparedMotorTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void A_blocked_ROHand_finger_gets_its_position_as_its_target_also_after_a_stop(bool hasTouch, bool stops)
    {
        var limb = new BenchRoHand(hasTouch);
        RoHandFinger index = limb.Hand.Fingers[1];
        using var hand = new Grasping(limb, thing: null);
        index.Obstacle = 20_000;
        hand.Do("hand_close", 3, until: () => index.State == 5);
        Assert.InRange(index.Target, 21_000, ushort.MaxValue);
        if (stops)
        {
            hand.Bench.Loop.Stop();
        }

        hand.Do("hand_close", 3);
        Assert.Equal((20_000, 20_000, 0, true), (index.Position, index.Target, index.CurrentA, hand.IsTouching));
        Assert.InRange(index.Heat, 0, 0.05);
    }

    [Fact]
    public void A_blocked_finger_of_an_Ability_Hand_likewise_and_it_opens_again()
    {
        var limb = new BenchAbilityHand();
        Motor index = limb.Hand.Motors[0];
        using var hand = new Grasping(limb, thing: null);
        index.Obstacle = 6000;
        hand.Do("hand_close", 3);
        Assert.Equal(
            ((short)6000, (short?)6000, false, true),
            (index.Position, index.Target, index.IsLimited, hand.IsTouching)
        );
        hand.Do("hand_open", 2);
        Assert.Equal((0, false), (index.Position, hand.IsTouching));
    }

    [Fact]
    public void A_ROHand_gets_few_targets_at_the_wearer_s_speed_and_none_far_from_its_fingers_or_beyond_their_travel()
    {
        var limb = new BenchRoHand(hasTouch: false);
        RoHandFinger index = limb.Hand.Fingers[1];
        using var hand = new Grasping(limb, thing: null, """{"joints": {"index": {"max_position": 0.72}}}""");
        hand.Do("hand_close", 0.8, effort: 0.6);
        (int before, int lead, int furthest) = (limb.Hand.TargetWrites, 0, 0);
        bool Watch()
        {
            (lead, furthest) = (Math.Max(lead, index.Target - index.Position), Math.Max(furthest, index.Target));
            return false;
        }

        hand.Do("hand_close", 1.5, effort: 0.6, until: Watch);
        Assert.InRange((limb.Hand.TargetWrites - before) / 1.5, 2, 8);
        Assert.InRange(index.Speed, 8000, 40_000);
        Assert.Equal(hand.Seen[^1].Command.LimbPositions[Grasping.Index], index.Position * 0.9 / ushort.MaxValue, 0.04);

        hand.Do("hand_close", 2, until: Watch);
        Assert.InRange(lead, 1, ushort.MaxValue * RoHandAim.MostLeadDegrees / 90);
        Assert.Equal((52_428, 52_428), (furthest, index.Position));

        hand.Do("rest", 1);
        before = limb.Hand.TargetWrites;
        hand.Do("rest", 1);
        Assert.Equal(before, limb.Hand.TargetWrites);
    }

    [Fact]
    public void The_emulated_ROHand_says_stuck_tries_for_300_ms_in_800_and_heats_until_it_is_cut_off()
    {
        var finger = new RoHandFinger(1000) { Obstacle = 1000, Target = 9000 };
        bool[] Tries(int count) =>
            [
                .. new int[count].Select(_ =>
                {
                    finger.Advance(TimeSpan.FromMilliseconds(10), double.PositiveInfinity, 0);
                    return finger.CurrentA > 1;
                }),
            ];
        Assert.Equal(3 / 8.0, Tries(400).Average(tries => tries ? 1.0 : 0), 0.02);
        Assert.Equal(5, finger.State);
        Tries(2600);
        Assert.Equal(3, finger.State);
    }

    [Theory]
    [InlineData(0.5f, 1)]
    [InlineData(0.8f, 0.625)]
    [InlineData(1.2f, 0.25)]
    [InlineData(99f, 1)]
    public void Heat_slows_closing_and_the_wrist_but_not_opening(float heat, double share)
    {
        LimbValues Velocities(string motion, Felt felt)
        {
            using var replay = new ProstheticController.Control.Replay(
                Wearers.Covariance,
                Wearers.Tuned("""{"joints": {"hand": {"gain": 0.1}, "wrist": {"gain": 0.1}}}""")
            );
            replay.Step.Felt = felt;
            return replay.Play(Wearers.Perform(("rest", 1), (motion, 1.5)))[^1].Command.LimbVelocities;
        }

        var hot = new Felt(Feedback.Of([(Limb.Hand, new() { Heat = heat }), (Limb.Wrist, new() { Heat = heat })]));
        double Share(string motion, int joint) => Velocities(motion, hot)[joint] / Velocities(motion, default)[joint];
        Assert.Equal(
            [share, share, 1],
            [Share("hand_close", Limb.Hand), Share("wrist_flexion", Limb.Wrist), Share("hand_open", Limb.Hand)],
            (one, other) => Math.Abs(one - other) < 0.001
        );
    }
}
