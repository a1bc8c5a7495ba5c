using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;
using static ProstheticController.Schemes.SwitchOutcome;

namespace ProstheticController.Tests.Control;

/// <summary>The times are those of the makers' manuals: 80 ms to rise, and 500 ms to let go.</summary>
public class SwitchingTests
{
    [Theory]
    [InlineData(0.19, 0)]
    [InlineData(0.57, 0.5)]
    [InlineData(1, 1)]
    [InlineData(1.8, 1)]
    public void Speed_is_nothing_under_ON_and_rises_in_a_straight_line_to_MAX(double level, double speed)
    {
        var sites = new ScriptedSites();
        sites.Hold(0, level, 300);
        Assert.Equal(speed, sites.Command.Velocities[Limb.Hand], 0.001);
    }

    [Theory]
    [InlineData("larger", "hand+")]
    [InlineData("first", "hand-")]
    public void With_both_sites_on_the_larger_or_the_first_wins(string wins, string way)
    {
        var sites = new ScriptedSites($$"""{"wins": "{{wins}}"}""");
        Assert.Equal("hand-", sites.Hold(0.3, 0, 200));
        Assert.Equal(way, sites.Hold(0.3, 0.9, 200));
    }

    [Fact]
    public void What_looks_like_a_co_contraction_during_a_buzz_switches_nothing()
    {
        var sites = new ScriptedSites { IsShaken = true };
        sites.CoContract();
        sites.IsShaken = false;
        sites.Rest();
        sites.CoContract();
        Assert.Equal([InDoubt, CoContraction], sites.Outcomes);
    }

    [Fact]
    public void A_co_contraction_moves_nothing_and_switches_to_each_joint_in_turn()
    {
        var sites = new ScriptedSites();
        foreach (string closing in (string[])["wrist-", "forearm-", "deviation-", "hand+"])
        {
            // One site leads by the whole 80 ms, and the other is slow to let go.
            Assert.Empty(
                sites.Hold(0.9, 0.1, 60)
                    + sites.Hold(0.9, 0.5, 20)
                    + sites.Hold(0.9, 0.9, 480)
                    + sites.Hold(0, 0.3, 300)
                    + sites.Rest()
            );
            Assert.Equal(closing, sites.Hold(0, 0.5, 200) + sites.Rest());
        }

        Assert.Equal([CoContraction, CoContraction, CoContraction, CoContraction], sites.Outcomes);
    }

    [Fact]
    public void A_try_that_does_not_count_says_why()
    {
        var sites = new ScriptedSites();
        sites.Hold(0.9, 0, 120);
        sites.CoContract();
        Assert.Empty(sites.CoContract(ms: 600));
        sites.Hold(0.9, 0.5, 200);
        sites.Rest();
        sites.Hold(0.4, 0.9, 200);
        sites.Rest();
        sites.Stop();
        sites.CoContract();

        Assert.Equal([NotTogether, TooLong, CloseTooWeak, OpenTooWeak, InDoubt], sites.Outcomes);
        Assert.Contains("120 ms apart", sites.Attempts[0].Explain(Limb.Hand, new()));
        Assert.Equal("hand", sites.Joint);
    }

    [Fact]
    public void A_suspect_site_moves_nothing_and_switches_nothing()
    {
        var sites = new ScriptedSites { Missing = ChannelSet.Of([SiteProfiles.Pair.Sites![1].Channel]) };
        Assert.Empty(
            sites.Hold(0.5, 0, 300) + sites.Rest() + sites.Hold(0, 2, 300) + sites.Rest() + sites.CoContract()
        );
        Assert.Equal("hand", sites.Joint);
    }

    [Theory]
    [InlineData(2, "hand")]
    [InlineData(0, "wrist")]
    public void Control_goes_back_to_the_hand_only_after_unbroken_rest(double timeoutS, string joint)
    {
        var sites = new ScriptedSites($$"""{"timeout_s": {{timeoutS}}}""");
        sites.CoContract();
        sites.Rest(1500);
        Assert.Equal("wrist+", sites.Hold(0.3, 0, 3000) + sites.Rest(1900));
        Assert.Equal("wrist", sites.Joint);
        sites.Rest(400);
        Assert.Equal(joint, sites.Joint);
    }

    [Fact]
    public void Under_four_channel_control_a_fast_rise_works_the_wrist_until_the_signal_falls()
    {
        var sites = new ScriptedSites("""{"switching": "four_channel"}""");
        Assert.Empty(sites.Hold(0, 0.3, 80));
        Assert.Equal("wrist-", sites.Hold(0, 0.9, 600));

        // A sag is no fall.
        Assert.Equal("wrist-", sites.Rest(100) + sites.Hold(0, 0.3, 300) + sites.Rest());
        Assert.Equal(("hand+", "hand+"), (sites.Hold(0, 0.3, 140), sites.Hold(0, 0.9, 300)));
        Assert.Equal([FastRise, TooSlow], sites.Outcomes);
    }

    [Fact]
    public void The_button_switches_and_a_contraction_that_is_under_way_does_not_move_the_new_joint()
    {
        var sites = new ScriptedSites("""{"switching": "button"}""");
        sites.CoContract();
        Assert.Equal("hand+", sites.Hold(0, 0.5, 200));
        sites.Steering.SwitchJoint(null);
        Assert.Empty(sites.Hold(0, 0.5, 500) + sites.Rest());
        Assert.Equal("wrist-", sites.Hold(0, 0.5, 200));
        Assert.Equal([Button], sites.Outcomes);
    }

    [Theory]
    [InlineData("hand,forearm", "forearm")]
    [InlineData("hand", "hand")]
    public void It_switches_only_among_the_joints_that_the_limb_has(string limb, string next)
    {
        var sites = new ScriptedSites(change: tuning =>
            tuning with
            {
                Joints =
                [
                    .. tuning.Joints.Select(
                        (joint, at) => limb.Contains(Limb.Joints[at]) ? joint : joint with { Gain = 0 }
                    ),
                ],
            }
        );
        sites.CoContract();
        Assert.Equal(next, sites.Joint);
        sites.Steering.SwitchJoint(null);
        sites.Rest();
        Assert.Equal(("hand", next == "hand" ? NoOtherJoint : Button), (sites.Joint, sites.Outcomes[^1]));
    }

    [Fact]
    public void A_grip_is_chosen_only_with_the_hand_fully_open_and_free()
    {
        var sites = new ScriptedSites();
        void Open(double ms, int times = 1)
        {
            for (int pulse = 0; pulse < times; pulse++)
            {
                sites.Hold(0.8, 0, ms);
                sites.Rest(200);
            }

            sites.Rest(600);
        }

        Open(160, times: 2);

        // Holding on after the hand has opened is no long open, and one pulse is nothing.
        Open(3000);
        Open(200);
        Assert.Equal((0, Grip.Power), (sites.Command.Positions[Limb.Hand], sites.Command.Grip));
        Open(200, times: 4);
        Assert.Equal(Grip.Pinch, sites.Command.Grip);
        sites.HandLocked = true;
        Open(1200);
        Assert.Equal(Grip.Pinch, sites.Command.Grip);
        sites.HandLocked = false;
        Open(3000);
        Assert.Equal(Grip.Power, sites.Command.Grip);
        Assert.Equal([HandNotOpen, OpenOpen, OpenOpen, HandLocked, LongOpen], sites.Outcomes);
    }

    [Fact]
    public void One_site_closes_and_opens_in_turn_and_neither_a_blip_nor_a_sag_turns_it()
    {
        var sites = new ScriptedSites(profile: SiteProfiles.Lone);
        Assert.Equal(("hand+", "", "hand+"), (sites.Hold(0.5, 0, 700), sites.Rest(100), sites.Hold(0.5, 0, 200)));
        Assert.Empty(sites.Rest() + sites.Hold(0.5, 0, 60) + sites.Rest());
        Assert.Equal("hand-", sites.Hold(0.5, 0, 200) + sites.Rest());
        Assert.Equal("hand+", sites.Hold(0.5, 0, 200));
    }

    [Fact]
    public void One_site_can_open_when_fast_and_close_when_slow()
    {
        var sites = new ScriptedSites("""{"one_site": "fast_opens"}""", SiteProfiles.Lone);
        Assert.Equal("hand-", sites.Hold(0.9, 0, 200) + sites.Rest());
        Assert.Equal(("hand+", "hand+"), (sites.Hold(0.3, 0, 200), sites.Hold(0.9, 0, 200)));
    }
}
