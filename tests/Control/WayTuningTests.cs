using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class WayTuningTests
{
    private static readonly float[] OpenAndClose = Wearers.Perform(
        ("rest", 1),
        ("hand_open", 1.5),
        ("rest", 1),
        ("hand_close", 1.5)
    );

    [Theory]
    [InlineData(-1, 1, -2)]
    [InlineData(-0.6f, 1, -1)]
    [InlineData(-0.2f, 1, 0)]
    [InlineData(0.5f, 1, 0)]
    [InlineData(0.75f, 1, 0.25f)]
    [InlineData(-1, -1, 2)]
    [InlineData(0.75f, -1, -0.25f)]
    public void Each_way_has_its_own_line_however_the_motor_is_mounted(float intent, int direction, float velocity)
    {
        JointTuning hand = Hand(
            $$"""{"gain": 0.5, "threshold": 0.2, "opening_gain": 2, "closing_threshold": 0.5, "direction": {{direction}} }"""
        );
        Assert.Equal(velocity, hand.Velocity(intent), 1e-6);
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("covariance-regression")]
    public void The_gain_governs_both_ways_until_one_is_overruled(string decoder)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        (float Opening, float Closing) Fastest(string settings)
        {
            float[] velocities = [.. Replay(profile, settings).Select(each => each.Command.Velocities[Limb.Hand])];
            return (-velocities.Min(), velocities.Max());
        }

        (float opening, float closing) = Fastest("""{"gain": 0.01}""");
        Assert.All([opening, closing], (float speed) => Assert.InRange(speed, 0.003, 0.01));
        (float fasterOpening, float sameClosing) = Fastest("""{"gain": 0.01, "opening_gain": 0.1}""");
        Assert.Equal(10 * opening, fasterOpening, 1e-5);
        Assert.Equal(closing, sameClosing);
        Assert.Equal((opening, 0), Fastest("""{"gain": 0.01, "closing_gain": 0}"""));
    }

    [Fact]
    public void The_gain_of_one_way_cannot_pass_the_limit_of_the_hardware()
    {
        var limits = new HardwareLimits(Settings.Parse("""{"hand": {"max_speed": 0.2}}""", "test"));
        Tuning tuning = limits.Clamp(Wearers.Tuned("""{"joints": {"hand": {"gain": 0.05, "closing_gain": 5}}}"""));
        Decision[] decisions = Wearers.Replay(Wearers.Covariance, OpenAndClose, tuning);
        Assert.Equal(0.2f, decisions.Max(each => each.Command.Velocities[Limb.Hand]));
        Assert.InRange(decisions.Min(each => each.Command.Velocities[Limb.Hand]), -0.051, -0.01);
    }

    [Theory]
    [InlineData("closing_threshold", ControlState.Active)]
    [InlineData("opening_threshold", ControlState.Waiting)]
    public void A_regressor_takes_for_rest_what_is_below_the_threshold_of_its_own_way(
        string setting,
        ControlState state
    )
    {
        Profile profile = Wearers.ProfileOf("covariance-regression");
        using var bench = new Bench(profile, WithHand($$"""{"{{setting}}": 0.95}""", profile));
        bench.Play(new SimulatedWearer(Wearers.Layout, seed: 7).Perform("hand_close", 2.5, effort: 0.6)[8000..]);
        Assert.Equal(state, bench.Latest.State);
    }

    [Theory]
    [InlineData("""{"closing_gain": 9}""", "closing_gain is '9'; give a number from 0 to 5")]
    [InlineData("""{"opening_threshold": 1}""", "give a number from 0 to 0.95")]
    [InlineData("""{"closng_gain": 1}""", "did you mean 'closing_gain'?")]
    [InlineData("""{"flexion_gain": 1}""", "joints.hand.flexion_gain is unknown")]
    public void A_mistake_is_named_with_its_remedy(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Hand(settings)).Message);

    private static Tuning WithHand(string settings, Profile? profile = null) =>
        Wearers.Tuned($$$"""{"joints": {"hand": {{{settings}}} }}""", profile);

    private static JointTuning Hand(string settings) => WithHand(settings).Joints[Limb.Hand];

    private static Decision[] Replay(Profile profile, string settings) =>
        Wearers.Replay(profile, OpenAndClose, WithHand(settings, profile));
}
