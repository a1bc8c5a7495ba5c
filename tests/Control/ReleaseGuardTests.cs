using System.Globalization;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>The simulated wearer ends every motion with a burst of the opposite muscles.</summary>
public class ReleaseGuardTests
{
    private const string Slow = """ "joints": {"hand": {"gain": 0.05}} """;

    public static TheoryData<string> Decoders => ["covariance", "cnn-rnn", "covariance-regression"];

    [Theory]
    [MemberData(nameof(Decoders))]
    public void A_hand_that_has_closed_does_not_open_as_the_wearer_relaxes(string decoder)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7) { ReleaseBursts = 1 };
        float[] frames =
        [
            .. Enumerable
                .Range(0, 5)
                .SelectMany(_ => wearer.Perform("hand_close", 2).Concat(wearer.Perform("rest", 1.5))),
        ];

        Assert.InRange(Hand(decoder, frames, guardMs: 0).Count(step => step.Velocity < 0), 5, int.MaxValue);
        Assert.DoesNotContain(Hand(decoder, frames), step => step.Velocity < 0);
    }

    [Theory]
    [MemberData(nameof(Decoders))]
    public void A_deliberate_reversal_starts_at_most_300_ms_later_and_the_first_motion_stops_no_later(string decoder)
    {
        float[] frames = Wearers.Perform(("hand_close", 2), ("hand_open", 2));
        (var unguarded, var guarded) = (Hand(decoder, frames, guardMs: 0), Hand(decoder, frames));

        Assert.InRange(
            guarded.First(step => step.Velocity < 0).TimeS - unguarded.First(step => step.Velocity < 0).TimeS,
            0.1,
            0.3
        );
        Assert.Equal(unguarded.Last(step => step.Velocity > 0).TimeS, guarded.Last(step => step.Velocity > 0).TimeS);
    }

    [Theory]
    [MemberData(nameof(Decoders))]
    public void Neither_an_onset_from_rest_nor_a_stop_is_delayed(string decoder)
    {
        float[] frames = Wearers.Perform(("hand_close", 2), ("rest", 2), ("hand_open", 2), ("rest", 1));
        Assert.Equal(Hand(decoder, frames, guardMs: 0), Hand(decoder, frames));
    }

    [Fact]
    public void A_second_joint_may_join_a_motion_that_is_under_way_at_once()
    {
        float[] frames = Wearers.Perform(("hand_close", 2), ("supination+hand_close", 1));
        double TurnsAt(string tuning) =>
            Wearers
                .Replay(Wearers.Covariance, frames, Wearers.Tuned(tuning))
                .First(each => each.Command.Velocities[Limb.Forearm] > 0)
                .TimeS;

        Assert.InRange(TurnsAt("{}") - TurnsAt("""{"release_guard_ms": 0}"""), 0, 0.041);
    }

    [Theory]
    [InlineData(1, 0.8f, 6)]
    [InlineData(1, 0.95f, 0)]
    [InlineData(0.5f, 0.5f, 0)]
    public void A_settled_motion_goes_on_through_doubt_only_briefly_and_while_the_muscles_keep_their_level(
        float strength,
        float doubt,
        int steps
    )
    {
        Profile profile = Wearers.Covariance;
        (int closing, int flexing) = (
            Array.IndexOf(profile.Labels, "hand_close"),
            Array.IndexOf(profile.Labels, "wrist_flexion")
        );
        var steering = new ClassSteering(profile, new Tuning());
        var situation = new Situation(new Tuning(), default, TimeSpan.FromMilliseconds(40)) { History = new() };
        int? Step(int label, float confidence, float scale)
        {
            Proposal proposal = steering.Propose(
                new(new(label, confidence), default),
                [.. profile.Statistics.Patterns[closing].Select(level => scale * level)],
                situation
            );
            situation.History.Note(proposal, situation.Period);
            return proposal.Motion;
        }

        Assert.All(Enumerable.Range(0, 50), _ => Assert.Equal(closing, Step(closing, 1, 1)));
        Assert.Equal(steps, Enumerable.Range(0, 20).Count(_ => Step(flexing, doubt, strength) == closing));
    }

    private static (double TimeS, float Velocity)[] Hand(string decoder, float[] frames, double? guardMs = null)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        Tuning tuning = Wearers.Tuned(
            $$"""{ {{Slow}}, "release_guard_ms": {{guardMs?.ToString(CultureInfo.InvariantCulture) ?? "null"}} }""",
            profile
        );
        return
        [
            .. Wearers.Replay(profile, frames, tuning).Select(each => (each.TimeS, each.Command.Velocities[Limb.Hand])),
        ];
    }
}
