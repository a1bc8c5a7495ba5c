using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class MovementTests
{
    [Theory]
    [InlineData("cnn-rnn", "wrist_flexion", -1, 0, 0, 0)]
    [InlineData("cnn-rnn", "wrist_extension", 1, 0, 0, 0)]
    [InlineData("cnn-rnn", "pronation", 0, -1, 0, 0)]
    [InlineData("cnn-rnn", "supination", 0, 1, 0, 0)]
    [InlineData("cnn-rnn", "radial_deviation", 0, 0, -1, 0)]
    [InlineData("cnn-rnn", "ulnar_deviation", 0, 0, 1, 0)]
    [InlineData("cnn-rnn", "pronation+hand_open", 0, -1, 0, -1)]
    [InlineData("covariance", "hand_open", 0, 0, 0, -1)]
    [InlineData("covariance", "pinch_grip", 0, 0, 0, 1)]
    [InlineData("covariance", "supination+hand_close", 0, 1, 0, 1)]
    [InlineData("covariance", "rest", 0, 0, 0, 0)]
    public void A_motion_moves_its_joints_its_way_and_no_others(
        string decoder,
        string motion,
        int wrist,
        int forearm,
        int deviation,
        int hand
    )
    {
        JointValues end = Wearers
            .Replay(Wearers.ProfileOf(decoder), Wearers.Perform((motion, 1.5)))[^1]
            .Command.Positions;
        Assert.Equal(
            [wrist, forearm, deviation, hand],
            end[..4].ToArray().Select(position => Math.Abs(position - 0.5) < 0.05 ? 0 : Math.Sign(position - 0.5))
        );
    }

    [Fact]
    public void More_effort_gives_more_speed()
    {
        float[] Closing(double effort) =>
            new SimulatedWearer(Wearers.Layout, seed: 7).Perform("hand_close", 0.8, effort);
        float[] travelled =
        [
            .. new[] { 0.55, 1 }.Select(effort =>
                Wearers.Replay(Wearers.Covariance, Closing(effort))[^1].Command.Positions[Limb.Hand] - 0.5f
            ),
        ];
        Assert.InRange(travelled[0], 0.01, travelled[1] / 2);
    }

    [Theory]
    [InlineData(0.2f, 0)]
    [InlineData(0.625f, 0.18f)]
    [InlineData(-1, -0.36f)]
    public void Speed_follows_Ameris_threshold_and_gain(float intent, float speed)
    {
        var joint = new JointTuning(Gain: 0.36, Threshold: 0.25);
        Assert.Equal(speed, joint.Velocity(intent), 1e-6);
        Assert.Equal(-speed, (joint with { Direction = -1 }).Velocity(intent), 1e-6);
    }

    [Fact]
    public void The_ramp_gains_one_loses_two_and_never_delays_rest()
    {
        var context = new StepContext(new Tuning(RampMs: 200), default, TimeSpan.FromMilliseconds(40))
        {
            Intent = new(Wearers.Covariance, null),
        };
        var ramp = new VelocityRamp(stepMs: 40, share: 1);
        Proposal Asking(JointValues intent) => new(new Request(intent, context.Period, AtRest: false), intent);
        float[] intents = [1, 1, 1, 1, 1, 1, 0, 1, -1, 1];
        Assert.Equal(
            [0.2f, 0.4f, 0.6f, 0.8f, 1, 1, 0, 0.8f, -0.2f, 0.6f],
            intents.Select(intent => ramp.Apply(Asking(JointValues.All(intent)), context).Request.Velocities[0])
        );
    }

    [Fact]
    public void A_rejected_motion_keeps_its_label_and_moves_nothing()
    {
        Decision last = Wearers.Replay(
            Wearers.Covariance,
            Wearers.Perform(("hand_open", 1)),
            new Tuning(Rejection: 1.01)
        )[^1];
        Assert.Equal(
            ("hand_open", null, 0.5f),
            (last.LabelIn(Wearers.Covariance), last.Motion, last.Command.Positions[Limb.Hand])
        );
    }

    [Fact]
    public void An_unknown_label_moves_nothing_until_it_is_assigned()
    {
        Profile profile = Wearers.Covariance with
        {
            Labels = [.. Wearers.Labels.Select(label => label == "hand_open" ? "wave" : label)],
        };
        float[] frames = Wearers.Perform(("hand_open", 1));
        Decision unassigned = Wearers.Replay(profile, frames)[^1];
        Assert.Equal(
            ("wave", JointValues.All(0.5f)),
            (profile.Labels[unassigned.Motion!.Value], unassigned.Command.Positions)
        );

        Tuning tuning = Wearers.Tuned("""{"motions": {"wave": "supination"}}""", profile);
        Assert.InRange(Wearers.Replay(profile, frames, tuning)[^1].Command.Positions[Limb.Forearm], 0.7, 1);
    }

    [Fact]
    public void A_label_assigned_to_rest_lets_control_begin()
    {
        Profile profile = Wearers.Covariance with { Labels = ["no_motion", .. Wearers.Labels[1..]] };
        using var bench = new Bench(profile, Wearers.Tuned("""{"motions": {"no_motion": "rest"}}""", profile));
        bench.Play(Wearers.Perform(("rest", 1)));
        Assert.Equal(ControlState.Active, bench.Latest.State);
    }

    [Fact]
    public void The_grip_changes_only_while_the_hand_is_open()
    {
        Grip After(string first) =>
            Wearers
                .Replay(Wearers.Covariance, Wearers.Perform((first, 1), ("rest", 0.5), ("pinch_grip", 1)))[^1]
                .Command.Grip;
        Assert.Equal((Grip.Pinch, Grip.Power), (After("hand_open"), After("hand_close")));
    }

    [Fact]
    public void Tuning_sets_the_gates_limits()
    {
        Tuning tuning = Wearers.Tuned(
            """{"joints": {"hand": {"gain": 5, "max_speed": 0.3, "max_acceleration": 1, "max_position": 0.7}}}"""
        );
        Command[] commands =
        [
            .. Wearers
                .Replay(Wearers.Covariance, Wearers.Perform(("hand_close", 2)), tuning)
                .Select(decision => decision.Command),
        ];
        Assert.Equal(0.04, commands.First(command => command.Velocities[Limb.Hand] > 0).Velocities[Limb.Hand], 4);
        Assert.Equal(
            (0.3f, 0.7f),
            (commands.Max(command => command.Velocities[Limb.Hand]), commands[^1].Positions[Limb.Hand])
        );
    }
}
