using CsCheck;
using ProstheticController.Control.Movement;
using ProstheticController.Devices.Hands;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.AbilityHand;

public class FingersTests
{
    private const float StepS = 0.02f;

    private static readonly Pose Pointing = new(0, 80, 80, 80, 30, -20);

    [Fact]
    public void Fingers_move_only_while_the_hand_is_driven_and_never_jump() =>
        Property.ForAll(
            Gen.Select(
                Gen.Double[-5, 105].Array[Pose.Motors],
                Gen.Select(Gen.Enum<ControlState>(), Gen.Enum<Grip>(), Gen.Int[-1, 1]).Array[100]
            ),
            200,
            sample =>
            {
                var hand = new Hand(Pose.From(motor => sample.Item1[motor]));
                foreach ((ControlState state, Grip grip, int velocity) in sample.Item2)
                {
                    Pose before = hand.Pose;
                    hand.Drive(grip, velocity, steps: 1, state);

                    // One range of 90° a second along the grip, and 120° a second towards it.
                    bool driven = velocity != 0 && state is ControlState.Active or ControlState.Degraded;
                    Assert.InRange(hand.Pose.DistanceTo(before), 0, driven ? ((90 + 120) * StepS) + 1e-3 : 0);
                }
            }
        );

    [Fact]
    public void A_hand_that_is_opened_without_muscles_opens_its_fingers_though_the_limb_only_waits()
    {
        var gate = new SafetyGate(Limb.Joints.Length, JointValues.All(1));
        var fingers = new Fingers(At(Grip.Power, 1), gate.Current);
        JointLimits[] limits = [.. Limb.Joints.Select(_ => new JointLimits(1, 8, 0, 1))];
        Pose pose = default;
        LimbValues ways = default;
        ways[Limb.Hand] = -1;
        for (TimeSpan now = default; now.TotalSeconds < 4.5; now += TimeSpan.FromSeconds(StepS))
        {
            pose = fingers.Follow(gate.Open(ways, limits, now, now));
        }

        Assert.InRange(pose.DistanceTo(At(Grip.Power, 0)), 0, 0.01);
    }

    [Theory]
    [InlineData(Grip.Power, "index middle ring little")]
    [InlineData(Grip.Chuck, "index middle")]
    [InlineData(Grip.Pinch, "index")]
    [InlineData(Grip.Key, "index middle ring little")]
    public void Each_grip_is_reached_from_a_half_closed_hand(Grip grip, string closing)
    {
        var hand = new Hand(At(Grip.Power, 0.4f));
        hand.Drive(grip, 0.5f, steps: 60);
        string[] fingers = ["index", "middle", "ring", "little"];
        Assert.Equal(closing.Split(' '), fingers.Where((_, motor) => hand.Pose[motor] > 1));
        Assert.InRange(hand.Pose.DistanceTo(At(grip, 1)), 0, 0.01);
    }

    [Fact]
    public void Closing_a_hand_found_in_no_grip_loosens_no_finger()
    {
        var hand = new Hand(Pointing);
        hand.Drive(Grip.Power, 0.1f, steps: 10);
        Assert.Equal(80, hand.Pose.Middle);
        Assert.InRange(hand.Pose.Index, 1, 90);
    }

    [Fact]
    public void Opening_a_hand_found_in_no_grip_tightens_no_finger()
    {
        var hand = new Hand(Pointing);
        hand.Drive(Grip.Power, -0.1f, steps: 10);
        Assert.Equal(0, hand.Pose.Index);
        Assert.InRange(hand.Pose.Middle, 0, 79);
    }

    [Fact]
    public void A_late_command_saves_up_no_leap()
    {
        var hand = new Hand(Pointing) { Now = TimeSpan.FromSeconds(5) };
        hand.Drive(Grip.Power, 0.01f, steps: 1);
        Assert.InRange(hand.Pose.DistanceTo(Pointing), 1, 6.1);
    }

    private static Pose At(Grip grip, float closure) => Pose.Of(Fingers.ShapeOf(grip), closure);

    private sealed class Hand(Pose found)
    {
        private readonly Fingers _fingers = new(
            found,
            new() { LimbPositions = JointValues.All(found.Into(default, GripShape.Shipped[0])[Limb.Hand]) }
        );
        private float _closure = found.Into(default, GripShape.Shipped[0])[Limb.Hand];

        public Pose Pose { get; private set; } = found;

        public TimeSpan Now { get; set; }

        /// <summary>It moves the joint in every state, as no gate would. The wrist is always moving.</summary>
        public void Drive(Grip grip, float velocity, int steps, ControlState state = ControlState.Active)
        {
            JointValues velocities = JointValues.All(1);
            velocities[Limb.Hand] = velocity;
            for (int step = 0; step < steps; step++)
            {
                _closure = Math.Clamp(_closure + (velocity * StepS), 0, 1);
                Pose = _fingers.Follow(
                    new Command
                    {
                        State = state,
                        GripName = GripNames.Of(grip),
                        LimbPositions = JointValues.All(_closure),
                        LimbVelocities = velocities,
                        IssuedAt = Now += TimeSpan.FromSeconds(StepS),
                    }
                );
            }
        }
    }
}
