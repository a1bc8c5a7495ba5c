using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>Failed electrodes usually hold the limb first. Where they do not count, the check of the stream must.</summary>
public class RailedStreamTests
{
    private const float Rail = 5;
    private static readonly TimeSpan Limit = TimeSpan.FromMilliseconds(150);

    [Fact]
    public void A_railed_stream_holds_a_limb_that_is_being_led()
    {
        using var bench = new Bench(Wearers.Covariance);
        bench.Loop.Supervision = new Supervision(JointValues.All(0));
        bench.Play(Wearers.Perform(("rest", 1.5)));
        Assert.True(bench.Latest.Velocities[Limb.Hand] < 0);

        AssertHeldBy(
            bench,
            [.. Wearers.Perform(("hand_close", 1)).Select(sample => Math.Clamp(500 * sample, -Rail, Rail))]
        );
    }

    [Fact]
    public void A_railed_envelope_holds_the_limb_until_the_wearer_has_rested()
    {
        using var bench = new Bench(Envelopes.Profile);
        var wearer = Envelopes.Wearer();
        void Play(string label, double seconds) => bench.Play(wearer.Perform(label, seconds), () => 2);
        Play("rest", 1.5);
        Play("hand_close", 0.8);
        Assert.True(bench.Latest.Velocities[Limb.Hand] > 0);

        (int channels, int frames) = (Envelopes.Layout.Channels, Envelopes.Layout.FramesIn(1000));
        AssertHeldBy(
            bench,
            [.. Enumerable.Range(0, frames).SelectMany(frame => Enumerable.Repeat(frame % 2 * Rail, channels))]
        );

        Play("hand_close", 1);
        Assert.Equal(ControlState.Holding, bench.Latest.State);
        Play("rest", 2.5);
        Assert.Equal(ControlState.Active, bench.Latest.State);
    }

    private static void AssertHeldBy(Bench bench, float[] railed)
    {
        TimeSpan struckAt = bench.Now;
        bench.Play(railed, () => 2);
        (TimeSpan At, Command Command)[] held =
        [
            .. bench.Limb.Writes.SkipWhile(write => write.At <= struckAt || write.Command.IsDriving),
        ];
        Assert.NotEmpty(held);
        Assert.InRange(held[0].At, struckAt, struckAt + Limit);
        Assert.All(held.Select(write => write.Command), command =>
            Assert.Equal(
                (ControlState.Holding, default, held[0].Command.Positions),
                (command.State, command.Velocities, command.Positions)
            )
        );

        // An envelope's electrodes are each found wrong even before the stream is.
        Assert.All(held.Where(write => write.At > struckAt + Limit), write =>
            Assert.Equal(Hazard.RailedStream, write.Command.Hazard)
        );
    }
}
