using System.Globalization;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals.Kinds;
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
    public void Nor_does_a_hand_that_was_closed_briskly()
    {
        float[] frames = Wearers.Perform(("hand_close", 0.5), ("rest", 0.08), ("hand_open", 0.15), ("rest", 1));
        Assert.Contains(Hand("covariance", frames, guardMs: 0), step => step.Velocity < 0);
        Assert.DoesNotContain(Hand("covariance", frames), step => step.Velocity < 0);
    }

    [Fact]
    public void A_reversal_that_the_decoder_is_unsure_of_waits_no_longer_than_300_ms()
    {
        var steps = new Steps(new Tuning());
        steps.Make("hand_close", 50, "hand_close", 1);
        Assert.Equal(7, steps.Make("hand_open", 20, "hand_open", 0.75f).IndexOf("hand_open"));
    }

    [Theory]
    [InlineData(200, 6)]
    [InlineData(0, 0)]
    public void A_motion_does_not_go_on_for_long_below_rejection(double guardMs, int moving)
    {
        var steps = new Steps(new Tuning(Rejection: 0.95) { ReleaseGuardMs = guardMs });
        steps.Make("hand_close", 50, "hand_close", 1);
        Assert.Equal(moving, steps.Make("hand_close", 50, "hand_close", 0.9f).Count(motion => motion is not null));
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
        var made = new Steps(new Tuning());
        Assert.All(made.Make("hand_close", 50, "hand_close", 1), motion => Assert.Equal("hand_close", motion));
        Assert.Equal(
            steps,
            made.Make("hand_close", 20, "wrist_flexion", doubt, strength).Count(motion => motion == "hand_close")
        );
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

    /// <summary>Takes made-up verdicts through the steering and the guard.</summary>
    private sealed class Steps(Tuning tuning)
    {
        private static readonly Profile Profile = Wearers.Covariance;

        private readonly ClassSteering _steering = new(Profile, tuning);
        private readonly ReleaseGuard _guard = new(SignalKind.RawEmg);
        private readonly StepContext _situation = new(tuning, default, TimeSpan.FromMilliseconds(40))
        {
            History = new(),
        };

        /// <summary>The motion of each step in which the muscles make one pattern, and the decoder names a class.</summary>
        public List<string?> Make(string pattern, int steps, string named, float confidence, float strength = 1)
        {
            float[] levels =
            [
                .. Profile
                    .Statistics.Patterns[Array.IndexOf(Profile.Labels, pattern)]
                    .Select(level => strength * level),
            ];
            List<string?> motions = [];
            while (motions.Count < steps)
            {
                Proposal proposal = _steering.Propose(
                    new(new(Array.IndexOf(Profile.Labels, named), confidence), default),
                    levels,
                    _situation
                );
                proposal = _guard.Apply(proposal, _situation);
                _situation.History.Note(proposal, _situation.Period);
                motions.Add(proposal.Motion is { } motion ? Profile.Labels[motion] : null);
            }

            return motions;
        }
    }
}
