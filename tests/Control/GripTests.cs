using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>The live step on a hand with a motor for each digit.</summary>
public class GripTests
{
    private static readonly float[] Rest = Wearers.Perform((Motions.Rest, 3));
    private static readonly float[] Close = Wearers.Perform((Motions.HandClose, 3), (Motions.Rest, 1));
    private static readonly float[] Open = Wearers.Perform((Motions.HandOpen, 3), (Motions.Rest, 1));

    public static TheoryData<string> Shipped => ["power", "chuck", "pinch", "key", "point", "hook", "mouse", "relaxed"];

    [Theory]
    [MemberData(nameof(Shipped))]
    public void A_grip_is_reached_from_every_other_and_the_thumb_turns_only_while_it_is_clear(string name)
    {
        GripShape wanted = GripShape.Find(GripShape.Shipped, name)!;
        using Replay replay = HandWith("{}");
        Play(replay, Open);
        foreach (GripShape from in GripShape.Shipped)
        {
            replay.Step.ChooseGrip(from.Name);
            Play(replay, Rest);
            replay.Step.ChooseGrip(name);
            Command[] way = Play(replay, Rest);
            Assert.All(way.Where(each => each.LimbVelocities[Limb.ThumbTurn] != 0), each =>
                Assert.InRange(each.LimbPositions[Limb.Thumb], 0, 0.26)
            );
            AssertShape(wanted.Open, way[^1]);
        }

        AssertShape(wanted.Closed, Play(replay, Close)[^1]);
    }

    [Fact]
    public void A_grip_that_is_chosen_round_something_held_moves_nothing()
    {
        using Replay replay = HandWith("{}");
        Command holding = Play(replay, [.. Open, .. Close])[^1];
        replay.Step.ChooseGrip("point");
        Assert.All(Play(replay, Rest), each =>
            Assert.Equal((holding.LimbPositions, "power"), (each.LimbPositions, each.GripName))
        );
    }

    [Fact]
    public void Each_finger_keeps_to_its_own_limits_within_a_grip()
    {
        using Replay replay = HandWith(
            """{ "joints": { "index": { "max_position": 0.4, "max_speed": 0.2 }, "ring": { "locked": true } } }"""
        );
        (int index, int ring) = (Limb.Names.IndexOf("index"), Limb.Names.IndexOf("ring"));
        Command[] way = Play(replay, [.. Open, .. Close]);
        Assert.Equal(0.2f, way.Max(each => Math.Abs(each.LimbVelocities[index])));
        Assert.Equal((0.4f, 0.9f), (way[^1].LimbPositions[index], way[^1].LimbPositions[index + 1]));
        Assert.All(way, each => Assert.Equal(0, each.LimbVelocities[ring]));
    }

    [Theory]
    [InlineData("index_flexion", "index")]
    [InlineData("elbow_flexion", "elbow")]
    [InlineData("pinch_grip", "hand thumb thumb_rotation index")]
    public void A_pattern_moves_only_the_joints_of_the_motion_that_it_is_given(string motion, string joints)
    {
        using Replay replay = HandWith($$"""{ "motions": { "hand_close": "{{motion}}" } }""");
        Play(replay, Open);
        Command[] way = Play(replay, Close);
        Assert.Equal(
            joints.Split(' '),
            Limb.Names.Where((_, joint) => way[^1].LimbPositions[joint] != way[0].LimbPositions[joint])
        );
    }

    [Theory]
    [InlineData("""{ "grips": { "next": {} } }""", "cannot be a grip's name")]
    [InlineData("""{ "grips": { "mug": { "closed": { "indx": 1 } } } }""", "index")]
    [InlineData("""{ "motions": { "hand_close": "grip:mug" } }""", "mug")]
    public void A_wrong_grip_is_refused_with_its_cause(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Wearers.Tuned(json)).Message);

    [Theory]
    [InlineData("""{ "two_site": { "order": "elbow,forearm,hand", "home": "hand" } }""", "elbow forearm hand", "hand")]
    [InlineData(
        """{ "two_site": { "order": "elbow,forearm,hand" }, "joints": { "elbow": { "locked": true } } }""",
        "forearm hand",
        "forearm"
    )]
    public void Two_sites_go_through_the_joints_in_their_order_and_pass_over_a_locked_one(
        string json,
        string order,
        string home
    )
    {
        var cycle = new JointCycle(Wearers.Tuned(json, SiteProfiles.Pair).OnLimb(JointSet.Every.Numbers));
        Assert.Equal(
            (order, home),
            (string.Join(' ', cycle.Joints.Select(joint => Limb.Names[joint])), Limb.Names[cycle.Home])
        );
    }

    [Fact]
    public void A_step_of_every_joint_allocates_nothing_while_grips_change()
    {
        using Replay replay = HandWith("{}");
        float[] frames = [.. Open, .. Rest, .. Close, .. Open];
        Play(replay, frames);
        long before = GC.GetAllocatedBytesForCurrentThread();
        replay.Step.ChooseGrip(GripShape.Next);
        for (int at = 0; at < frames.Length; at += Wearers.Layout.Channels)
        {
            replay.Push(frames.AsSpan(at, Wearers.Layout.Channels));
        }

        Assert.Equal(
            (0, "chuck"),
            (GC.GetAllocatedBytesForCurrentThread() - before, replay.Step.Gate.Current.GripName)
        );
    }

    private static Replay HandWith(string tuning) =>
        new(Wearers.Covariance, Wearers.Tuned(tuning).OnLimb(JointSet.Every.Numbers)) { Learns = false };

    private static Command[] Play(Replay replay, float[] frames) =>
        [
            .. frames
                .Chunk(Wearers.Layout.Channels)
                .Select(frame => replay.Push(frame))
                .OfType<Decision>()
                .Select(each => each.Command),
        ];

    private static void AssertShape(LimbValues shape, Command command) =>
        Assert.All(Limb.Digits, digit => Assert.Equal(shape[digit], command.LimbPositions[digit], 0.011));
}
