using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>The simulated wearer's EMG through the whole step.</summary>
public class SiteWearTests
{
    private static readonly Profile Pair = SiteProfiles.Pair;

    [Fact]
    public void The_wearer_closes_switches_and_turns_the_wrist_and_the_step_allocates_nothing()
    {
        using var replay = new Replay(Pair, Tuning.For(Pair));
        float[][] frames =
        [
            .. Wearers
                .Perform(("hand_close", 1.5), ("rest", 1), ("co_contraction", 1.5), ("hand_open", 1.5), ("rest", 6))
                .Chunk(8),
        ];
        Wearers.Replay(Pair, [.. frames.SelectMany(frame => frame)]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (float[] frame in frames)
        {
            replay.Push(frame);
        }

        replay.Step.SwitchJoint();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        JointValues end = replay.Step.Gate.Current.Positions;
        Assert.Equal([1, 0.5f, 0.5f, 1], end[..4].ToArray());
    }

    [Theory]
    [InlineData(8)]
    [InlineData(2)]
    [InlineData(1)]
    public void A_site_that_fails_holds_the_limb_and_hardly_moves_it(int channels)
    {
        Profile profile = channels switch
        {
            8 => Pair,
            2 => SiteProfiles.Fit(new(2, 1000)),
            _ => SiteProfiles.Lone,
        };
        foreach (Site site in profile.Sites!)
        {
            foreach (ElectrodeFault fault in ElectrodeFailure.Names.Values)
            {
                var wearer = new SimulatedWearer(profile.Layout, seed: 7);
                float[] before = wearer.Perform("rest", 0.5);
                wearer.Break(site.Channel, fault);
                Decision[] made = Wearers.Replay(
                    profile,
                    [.. before, .. wearer.Perform("rest", 0.6), .. wearer.Perform("hand_open", 1)]
                );
                Assert.Equal((fault, ControlState.Holding), (fault, made[^1].Command.State));
                Assert.All(made, decision => Assert.True(decision.Command.Velocities == default, $"{fault} moved it"));
                Assert.Equal(Limb.Hand, made[^1].Sites!.Value.Joint);
            }
        }
    }

    [Fact]
    public void Electrodes_that_are_no_sites_may_fail_without_changing_a_decision()
    {
        Decision[] Made(ElectrodeFault fault)
        {
            var wearer = new SimulatedWearer(Pair.Layout, seed: 7);
            Array.ForEach(Pair.SpareChannels().ToArray()[..3], channel => wearer.Break(channel, fault));
            string[] script = ["rest", "hand_close", "rest", "hand_open"];
            return Wearers.Replay(Pair, [.. script.SelectMany(label => wearer.Perform(label, 1))]);
        }

        var sound = Made(ElectrodeFault.None).Select(each => (each.Command.State, each.Command.Velocities)).ToList();
        Assert.Contains(sound, each => each.Velocities != default);
        Assert.All(ElectrodeFailure.Names.Values, fault =>
            Assert.Equal(sound, Made(fault).Select(each => (each.Command.State, each.Command.Velocities)))
        );
    }
}
