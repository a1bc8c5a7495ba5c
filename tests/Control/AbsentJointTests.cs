using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public sealed class AbsentJointTests : IDisposable
{
    private static readonly Tuning HandAlone = Tuning.For(Wearers.Covariance).OnLimb(Limb.Hand);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("{}", "wrist,forearm,deviation,hand")]
    [InlineData("""{"output": "virtual?joints=hand, wrist"}""", "wrist,hand")]
    [InlineData("""{"output": "abilityhand:///dev/hand"}""", "hand,thumb,thumb_rotation,index,middle,ring,little")]
    [InlineData(
        """{"output": "pwm", "pwm": {"servos": {"hand": {"channel": 0}}, "pca9685": {"servos": {"forearm": {"channel": 2}}}}}""",
        "forearm,hand"
    )]
    [InlineData("""{"output": "bridge:///dev/nano", "bridge": {"motors": {"hand": {"channel": 0}}}}""", "hand")]
    [InlineData("""{"output": "bridge:///dev/nano"}""", "wrist,forearm,deviation,hand")]
    [InlineData(
        """{"source": "bridge:///dev/nano", "bridge": {"motors": {"hand": {"channel": 0}}}}""",
        "wrist,forearm,deviation,hand"
    )]
    public void The_joints_follow_from_the_output_also_when_only_the_sensor_is_used(string json, string joints)
    {
        Config config = Config.Load(_scratch.Write("config.jsonc", json));
        Assert.All([config, config.SensorOnly(_scratch.Folder)], (Config each) =>
            Assert.Equal(joints, $"{each.TuningFor(Wearers.Covariance).LimbJoints}")
        );
    }

    [Theory]
    [InlineData("virtual?joints=hnd", "'hnd' is no joint; did you mean 'hand'?")]
    [InlineData("virtual?joints=", "use one of wrist, forearm, deviation, hand")]
    [InlineData("virtual?joint=hand", "write it as virtual or virtual?joints=")]
    public void A_mistake_is_named_with_its_remedy(string output, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => new Config { Output = output }.Limits).Message);

    [Theory]
    [InlineData("covariance")]
    [InlineData("covariance-regression")]
    public void A_motion_of_an_absent_joint_moves_nothing_and_is_not_told_as_a_motion(string decoder)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        float[] frames = Wearers.Perform(("rest", 1), ("wrist_flexion", 1.5), ("rest", 1));
        Assert.Contains(Wearers.Replay(profile, frames), each => each.Command.Velocities[Limb.Wrist] < -0.1);
        Assert.All(Wearers.Replay(profile, frames, Tuning.For(profile).OnLimb(Limb.Hand)), each =>
            Assert.Equal(
                (default, default, null, 0),
                (each.Command.Velocities, each.Wanted, each.Motion, each.Intent[Limb.Wrist])
            )
        );
    }

    [Fact]
    public void The_hand_moves_just_as_it_would_on_a_whole_limb()
    {
        float[] frames = Wearers.Perform(
            ("wrist_flexion", 1),
            ("hand_open", 1),
            ("rest", 1),
            ("supination+hand_close", 1)
        );
        float[] Positions(Tuning? tuning) =>
            [.. Wearers.Replay(Wearers.Covariance, frames, tuning).Select(each => each.Command.Positions[Limb.Hand])];
        Assert.Equal(Positions(null), Positions(HandAlone));
        Assert.InRange(Positions(HandAlone).Min(), 0, 0.3);
    }

    [Fact]
    public void Of_a_combined_motion_only_the_part_that_is_made_is_told()
    {
        using var bench = new Bench(Wearers.Covariance, HandAlone);
        bench.Play(Wearers.Perform(("rest", 1), ("supination+hand_close", 0.8)));
        Decision last = bench.Decisions.Last();
        Assert.Equal(
            ("supination+hand_close", "hand_close"),
            (last.LabelIn(Wearers.Covariance), bench.Seen[^1].Motion(last))
        );
    }

    [Fact]
    public void The_label_of_an_absent_joint_can_be_given_to_the_hand()
    {
        Tuning tuning = Wearers.Tuned("""{"motions": {"wrist_flexion": "hand_close"}}""").OnLimb(Limb.Hand);
        Decision last = Wearers.Replay(Wearers.Covariance, Wearers.Perform(("wrist_flexion", 1.5)), tuning)[^1];
        Assert.InRange(last.Command.Positions[Limb.Hand], 0.7, 1);
    }

    [Fact]
    public void Not_even_a_led_limb_moves_a_joint_or_changes_a_grip_that_it_lacks()
    {
        using var bench = new Bench(Wearers.Covariance, Tuning.For(Wearers.Covariance).OnLimb(Limb.Wrist));
        bench.Play(Wearers.Perform(("rest", 1), ("pinch_grip", 1)));
        bench.Loop.Supervision = new(JointValues.All(1), Grip.Key);
        bench.Play(Wearers.Perform(("rest", 3)));
        JointValues positions = bench.Latest.Positions;
        Assert.Equal([1, 0.5f, 0.5f, 0.5f], positions[..4].ToArray());
        Assert.All(bench.Seen, each => Assert.Equal(Grip.Power, each.Command.Grip));
    }
}
