using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>Packets of 16 ms go missing while the simulated wearer works.</summary>
public class LossyLinkTests
{
    private const int Packet = 16;
    private const int Channels = 8;

    private static readonly Tuning Slow = Wearers.Tuned("""{"joints": {"hand": {"gain": 0.05}}}""");

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(60)]
    public void A_short_gap_does_not_end_a_movement(int lostMs)
    {
        Decision[] during =
        [
            .. Closing(frame => frame >= 2000 && frame < 2000 + lostMs).Where(each => each.TimeS > 1.9),
        ];
        Assert.All(during, each =>
            Assert.Equal((ControlState.Active, true), (each.Command.State, each.Command.Velocities[Limb.Hand] > 0))
        );
    }

    [Fact]
    public void A_gap_of_over_60_ms_holds_and_the_same_movement_soon_goes_on()
    {
        Decision[] held = [.. Closing(frame => frame is >= 2000 and <= 2060).Where(each => !each.Command.IsDriving)];
        Assert.Equal(Hazard.LostSamples, held[0].Command.Hazard);
        Assert.InRange(held[0].TimeS, 2, 2.15);
        Assert.InRange(held[^1].TimeS, 2.2, 2.45);
    }

    [Theory]
    [InlineData(2, 0.15)]
    [InlineData(3, 0.8)]
    public void A_heavy_loss_holds_for_as_long_as_it_lasts(int onePacketIn, double withinS)
    {
        Decision[] decisions = Closing(frame => frame >= 2000 && (frame - 2000) / Packet % onePacketIn == 0);
        Assert.All(decisions.Where(each => each.TimeS > 2 + withinS), each =>
            Assert.Equal(Hazard.LostSamples, each.Command.Hazard)
        );
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("cnn-rnn")]
    [InlineData("covariance-regression")]
    public void A_window_with_bridged_samples_never_starts_or_speeds_up_a_movement(string decoder)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        (float[] frames, Func<int, bool> isLost) = Working(share: 0.1);
        Decision[] decisions = Wearers.Replay(profile, frames);
        (Command Before, Command After)[] bridged =
        [
            .. decisions
                .Zip(decisions.Skip(1))
                .Where(pair => Enumerable.Range((int)Math.Round(1000 * pair.Second.TimeS) - 64, 64).Any(isLost))
                .Select(pair => (pair.First.Command, pair.Second.Command)),
        ];

        Assert.InRange(bridged.Count(pair => pair.After.Velocities != default), 20, int.MaxValue);
        foreach ((Command before, Command after) in bridged)
        {
            Assert.Equal(before.Grip, after.Grip);
            Assert.All(Enumerable.Range(0, Limb.Joints.Length), joint =>
                Assert.InRange(
                    after.Velocities[joint],
                    Math.Min(0, before.Velocities[joint]),
                    Math.Max(0, before.Velocities[joint])
                )
            );
        }
    }

    [Fact]
    public void The_live_loop_bridges_what_a_replay_does()
    {
        float[] frames = Working(share: 0.05).Frames;
        using var bench = new Bench(Wearers.Covariance);
        bench.Play(frames);
        static IEnumerable<(double, JointValues)> Moves(IEnumerable<Decision> decisions) =>
            decisions.Where(each => each.TimeS > 1).Select(each => (each.TimeS, each.Command.Velocities));

        Assert.Equal(Moves(Wearers.Replay(Wearers.Covariance, frames)), Moves(bench.Decisions));
        Assert.Contains(bench.Decisions, each => each.Command.Velocities != default);
    }

    [Theory]
    [InlineData(int.MaxValue, "good")]
    [InlineData(25, "fair: 4 % of the signal is lost")]
    [InlineData(5, "poor: 20 % of the signal is lost")]
    public void The_links_quality_is_told_in_words(int onePacketIn, string words)
    {
        using var bench = new Bench(Wearers.Covariance);
        Assert.Null(bench.Loop.SensorStatus.LinkQuality());
        foreach ((int number, float[] packet) in Wearers.Perform(("rest", 5)).Chunk(Packet * Channels).Index())
        {
            bool isLost = (number + 1) % onePacketIn == 0;
            bench.Loop.Feed.Lose(isLost ? Packet : 0);
            bench.Deliver(isLost ? [] : packet);
            bench.Wait(TimeSpan.FromMilliseconds(Packet));
            bench.Loop.Feed.Flush();
            bench.Poll();
        }

        Assert.StartsWith(words, bench.Loop.SensorStatus.LinkQuality());
    }

    private static float[] Without(float[] frames, Func<int, bool> isLost) =>
        [.. frames.Select((sample, at) => isLost(at / Channels) ? float.NaN : sample)];

    private static Decision[] Closing(Func<int, bool> isLost) =>
        Wearers.Replay(Wearers.Covariance, Without(Wearers.Perform(("rest", 1), ("hand_close", 3)), isLost), Slow);

    private static (float[] Frames, Func<int, bool> IsLost) Working(double share)
    {
        string[] motions = ["hand_close", "hand_open", "wrist_flexion", "pinch_grip", "wrist_extension", "hand_open"];
        float[] frames = Wearers.Perform([
            .. motions.Concat(motions).SelectMany(motion => ((string, double)[])[("rest", 1), (motion, 0.8)]),
        ]);
        var random = new Random(1);
        bool[] lost = [.. frames.Chunk(Packet * Channels).Select(_ => random.NextDouble() < share)];
        return (Without(frames, frame => lost[frame / Packet]), frame => lost[frame / Packet]);
    }
}
