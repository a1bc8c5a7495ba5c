using MathNet.Numerics.Statistics;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>What the simulated wearer means, and how hard. The intent network was trained on other simulated people.</summary>
public class IntentTests
{
    private const string Slow = """ "joints": {"hand": {"gain": 0.05}} """;

    /// <summary>Leans every scale as far towards moving as it goes.</summary>
    private const string Unguarded =
        """ "release_guard_ms": 0, "responsiveness": 1, "rejection": 0, "pattern_tolerance": 3, """;

    public static TheoryData<string> Decoders =>
        ["covariance", "released", "cnn-rnn", "covariance-regression", "two-site"];

    [Theory]
    [MemberData(nameof(Decoders))]
    public void A_hand_that_has_closed_does_not_open_as_the_wearer_relaxes(string decoder)
    {
        // Every motion ends with a burst of the opposite muscles.
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7) { ReleaseBursts = 1 };
        float[] frames =
        [
            .. Enumerable
                .Range(0, 5)
                .SelectMany(_ => wearer.Perform("hand_close", 2).Concat(wearer.Perform("rest", 1.5))),
        ];

        Assert.InRange(Hand(decoder, frames, Unguarded).Count(step => step.Velocity < 0), 5, int.MaxValue);
        Assert.DoesNotContain(Hand(decoder, frames), step => step.Velocity < 0);
    }

    [Theory]
    [MemberData(nameof(Decoders))]
    public void A_deliberate_reversal_starts_at_most_300_ms_later_and_the_first_motion_stops_no_later(string decoder)
    {
        float[] frames = Wearers.Perform(("hand_close", 2), ("hand_open", 2));
        (var unguarded, var guarded) = (Hand(decoder, frames, """ "release_guard_ms": 0, """), Hand(decoder, frames));

        Assert.InRange(
            guarded.First(step => step.Velocity < 0).TimeS - unguarded.First(step => step.Velocity < 0).TimeS,
            0,
            0.3
        );
        Assert.InRange(
            guarded.Last(step => step.Velocity > 0).TimeS,
            2,
            unguarded.Last(step => step.Velocity > 0).TimeS
        );
    }

    [Theory]
    [MemberData(nameof(Decoders))]
    public void The_release_guard_delays_neither_an_onset_from_rest_nor_a_stop(string decoder)
    {
        float[] frames = Wearers.Perform(("hand_close", 2), ("rest", 4), ("hand_open", 2), ("rest", 1));
        Assert.Equal(Hand(decoder, frames, """ "release_guard_ms": 0, """), Hand(decoder, frames));
    }

    [Fact]
    public void Nor_does_a_hand_that_was_closed_briskly()
    {
        float[] frames = Wearers.Perform(("hand_close", 0.5), ("rest", 0.08), ("hand_open", 0.15), ("rest", 1));
        Assert.Contains(Hand("covariance", frames, Unguarded), step => step.Velocity < 0);
        Assert.DoesNotContain(Hand("covariance", frames), step => step.Velocity < 0);
    }

    [Fact]
    public void A_second_joint_may_join_a_motion_without_the_first_stopping()
    {
        var decisions = Wearers
            .Replay(
                Wearers.Covariance,
                Wearers.Perform(("hand_close", 2), ("supination+hand_close", 1)),
                Wearers.Tuned($"{{{Slow}}}")
            )
            .Where(each => each.TimeS > 1)
            .ToArray();
        Assert.All(decisions, each => Assert.True(each.Command.Velocities[Limb.Hand] > 0, $"at {each.TimeS} s"));
        Assert.InRange(decisions.First(each => each.Command.Velocities[Limb.Forearm] > 0).TimeS, 2.1, 2.6);
    }

    [Theory]
    [InlineData("covariance", 0.4)]
    [InlineData("covariance", 0.7)]
    [InlineData("released", 0.4)]
    [InlineData("cnn-rnn", 0.4)]
    public void A_brief_and_gentle_contraction_is_answered_soon_and_ends_with_it(string decoder, double effort)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        float[] frames = [.. wearer.Perform("rest", 1), .. wearer.Perform("hand_close", 0.4, effort)];
        double beganS = wearer.OnsetFrame / Wearers.Layout.RateHz;
        frames = [.. frames, .. wearer.Perform("rest", 1)];
        double endedS = wearer.OnsetFrame / Wearers.Layout.RateHz;

        var moving = Hand(decoder, frames).Where(step => step.Velocity != 0).ToArray();
        Assert.All(moving, step => Assert.True(step.Velocity > 0));
        Assert.InRange(moving[0].TimeS - beganS, 0, 0.2);
        Assert.InRange(moving[^1].TimeS - endedS, -0.05, 0.12);
    }

    [Fact]
    public void A_steady_effort_gives_a_steady_speed()
    {
        float[] frames = new SimulatedWearer(Wearers.Layout, seed: 7).Perform("hand_close", 4, effort: 0.6);
        double[] speeds =
        [
            .. Hand("covariance", frames).Where(step => step.TimeS > 1).Select(step => (double)step.Velocity),
        ];

        // The square of one 64 ms window's level differs from the next by about a fifth.
        Assert.InRange(speeds.Zip(speeds[1..], (a, b) => b - a).RootMeanSquare() / speeds.Mean(), 0, 0.07);
        Assert.InRange(speeds.Min(), 0.6 * speeds.Mean(), 1);
    }

    [Theory]
    [InlineData("responsiveness", 1, 0)]
    [InlineData("rejection", 0.2, 0.99)]
    [InlineData("pattern_tolerance", 1, 0.1)]
    [InlineData("release_guard_ms", 0, 800)]
    [InlineData("ramp_ms", 0, 1000)]
    public void Each_setting_acts_in_the_direction_that_its_help_says(string name, double quick, double steady)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        float[] frames =
        [
            .. Enumerable
                .Range(0, 12)
                .SelectMany(turn => wearer.Perform(turn % 2 == 0 ? "hand_close" : "hand_open", 0.6, effort: 0.5)),
        ];
        double Travel(string settings) => Hand("covariance", frames, settings).Sum(step => Math.Abs(step.Velocity));
        string Set(double value) => FormattableString.Invariant($"\"{name}\": {value},");
        Assert.InRange(Travel(""), 1.01 * Travel(Set(steady)), 0.99 * Travel(Set(quick)));
    }

    private static (double TimeS, float Velocity)[] Hand(string decoder, float[] frames, string settings = "")
    {
        Profile profile = decoder switch
        {
            "released" => Wearers.Covariance with { Use = null },
            "two-site" => SiteProfiles.Pair,
            _ => Wearers.ProfileOf(decoder),
        };
        return
        [
            .. Wearers
                .Replay(profile, frames, Wearers.Tuned($"{{{settings}{Slow}}}", profile))
                .Select(each => (each.TimeS, each.Command.Velocities[Limb.Hand])),
        ];
    }
}
