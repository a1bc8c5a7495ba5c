using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;
using static ProstheticController.Tests.Support.WholeMotions;

namespace ProstheticController.Tests.Control;

public class EventTests
{
    private const string Bindings =
        $$$"""{"events": {"{{{There}}}": "toggle_lock", "{{{Back}}}": "grip:key", "{{{Roll}}}": "unlock"}}""";

    [Theory]
    [InlineData(There)]
    [InlineData(Roll)]
    public void A_locked_hand_stays_while_the_wrist_moves_until_it_is_unlocked(string unlocks)
    {
        Decision[] decisions = Replay(
            Beside,
            Perform(There, "hand_open", "wrist_flexion", unlocks, "hand_open"),
            Bindings
        );
        Decision[] locked = [.. decisions.Where(each => each.HandLocked)];
        Assert.Contains(locked, each => each.Intent[Limb.Hand] < -0.5);
        Assert.Contains(locked, each => each.Command.Velocities[Limb.Wrist] < -0.5);
        Assert.Single(locked.DistinctBy(each => each.Command.Positions[Limb.Hand]));
        Assert.True(decisions[^1].Command.Positions[Limb.Hand] < 0.1);
    }

    [Fact]
    public void A_chosen_grip_waits_for_the_hand_to_open_and_is_the_one_it_closes_in()
    {
        Decision[] decisions = Replay(Beside, Perform("hand_close", Back, "hand_open", "hand_close"), Bindings);
        Decision chosen = decisions.First(each => each.EventAccepted);
        Assert.Equal(Grip.Power, chosen.Command.Grip);
        Assert.InRange(decisions.First(each => each.Command.Grip == Grip.Key).Command.Positions[Limb.Hand], 0, 0.5);
        Assert.Equal((Grip.Key, true), (decisions[^1].Command.Grip, decisions[^1].Command.Positions[Limb.Hand] > 0.6));
    }

    [Fact]
    public void Beside_a_continuous_decoder_an_unbound_motion_changes_nothing()
    {
        float[][] frames = Perform(There, "supination", "hand_close");
        Decision[] both = Replay(Beside, frames);
        Assert.Equal([There, "supination"], both.Accepted(Beside));
        Assert.Equal(
            Replay(Wearers.Covariance, frames).Select(each => each.Command.Positions),
            both.Select(each => each.Command.Positions)
        );
    }

    [Fact]
    public void A_motion_that_a_hazard_interrupts_does_nothing()
    {
        float[][] frames = Perform("supination");
        Array.ForEach(frames[500..580], frame => Array.Fill(frame, float.NaN));
        Decision[] decisions = Replay(Alone, frames, """{"rejection": 0}""");
        Assert.Contains(decisions, each => each.Event is not null);
        Assert.All(decisions, each => Assert.Equal(default, each.Command.Velocities));
    }

    [Fact]
    public void A_new_contraction_ends_a_bound_movement()
    {
        Decision[] decisions = Replay(
            Alone,
            Perform("supination", "hand_close"),
            """{"event_ms": 2000, "joints": {"forearm": {"gain": 0.1}}}"""
        );
        Decision[] moving = [.. decisions.Where(each => each.Command.Velocities != default)];
        Assert.InRange(moving[0].TimeS, 1.3, 1.9);
        Assert.InRange(moving[^1].TimeS, 2.1, 2.6);
    }

    [Fact]
    public void Stopping_ends_a_bound_movement_for_good_and_frees_a_locked_hand()
    {
        using var bench = new Bench(
            Alone,
            Wearers.Tuned($$$"""{"event_ms": 2000, "events": {"{{{There}}}": "lock"}}""", Alone)
        );
        bench.Play([.. Perform("rest", There, "supination")[..6000].SelectMany(frame => frame[..8])]);
        Assert.Equal((true, true), (bench.Decisions.Last().HandLocked, bench.Latest.Velocities != default));

        bench.Loop.Stop();
        bench.Play(Wearers.Perform(("rest", 0.1)));
        JointValues stopped = bench.Latest.Positions;
        bench.Loop.Arm();
        bench.Play(Wearers.Perform(("rest", 2)));
        Assert.Equal(
            (false, ControlState.Active, stopped),
            (bench.Decisions.Last().HandLocked, bench.Latest.State, bench.Latest.Positions)
        );
    }

    [Fact]
    public void A_composite_network_that_will_not_load_leaves_the_continuous_decoder_working()
    {
        Profile broken = Beside with { Composite = Beside.Composite! with { Onnx = new byte[] { 1, 2, 3 } } };
        Decision[] decisions = Replay(broken, Perform(There, "hand_close"), Bindings);
        Assert.All(decisions, each => Assert.Equal((Fallback.CompositeFailed, null), (each.Fallback, each.Event)));
        Assert.True(decisions[^1].Command.Positions[Limb.Hand] > 0.9);
    }

    [Fact]
    public void With_whole_motions_alone_a_network_that_will_not_load_is_a_hold()
    {
        Profile broken = Alone with { Composite = Alone.Composite! with { Onnx = new byte[] { 1, 2, 3 } } };
        Command last = Replay(broken, Perform(There, "hand_close"), "{}")[^1].Command;
        Assert.Equal((ControlState.Holding, Hazard.DecoderFailed), (last.State, last.Hazard));
    }

    [Theory]
    [InlineData("""{"events": {"supination": "grip:pinsh"}}""", "did you mean 'grip:pinch'?")]
    [InlineData("""{"events": {"supinaton": "lock"}}""", "did you mean 'supination'?")]
    public void A_misspelt_binding_is_refused(string tuning, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<InputException>(() => Wearers.Tuned(tuning, Alone)).Message);
}
