using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Composite;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;
using static ProstheticController.Tests.Support.WholeMotions;

namespace ProstheticController.Tests.Decoding;

/// <summary>Which contractions are let through as whole motions.</summary>
public sealed class RejectionTests
{
    /// <summary>With no more than the first release stored.</summary>
    private static Profile Released => Alone with { Composite = Alone.Composite! with { Spread = null } };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_taught_motion_is_ignored_in_a_busy_arm_and_accepted_once_it_has_been_still(bool released)
    {
        // Just too weak to begin a motion.
        float[][] busy = [.. Scaled(Wearers.Perform(("supination", 3)).Chunk(8), 0.4f)];
        float[][] gentle = [.. Scaled(Emg("supination"), 0.7f)];
        MotionEvent[] found = Events(released ? Released : Alone, [.. busy, .. gentle, .. gentle]);
        Assert.Equal([Doubt.NotStill, Doubt.None], found.Select(each => each.Doubt));
        Assert.Equal([false, true], found.Select(each => each.IsFamiliar));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    public void The_hand_can_be_locked_half_a_second_after_it_was_closed(double closingS)
    {
        float[][] frames =
        [
            .. Wearers.Perform(("rest", 1), ("hand_close", closingS), ("rest", 0.5)).Chunk(8),
            .. Emg(There),
        ];
        Decision last = Replay(Beside, frames, $$$"""{"events": {"{{{There}}}": "lock"}}""")[^1];
        Assert.True(last.HandLocked);
    }

    [Theory]
    [InlineData(0.8f, true)]
    [InlineData(1.25f, true)]
    [InlineData(3f, false)]
    public void A_motion_may_vary_in_strength_but_not_be_far_stronger_than_it_was_taught(
        float strength,
        bool accepted
    ) => Assert.Equal(accepted, Assert.Single(Events(Alone, [.. Scaled(Emg("supination"), strength)])).IsFamiliar);

    [Theory]
    [InlineData(0.28, false)]
    [InlineData(0.8, true)]
    public void What_follows_a_motion_at_once_is_taken_for_letting_go_of_it(double pauseS, bool accepted)
    {
        // The muscles work from 0.22 to 1.22 s of a performance.
        float[][] motion = Emg("supination");
        MotionEvent[] found = Events(Alone, [.. motion[..(int)(1000 * (1 + pauseS))], .. motion]);
        Assert.Equal([Doubt.None, accepted ? Doubt.None : Doubt.Rebound], found.Select(each => each.Doubt));
    }

    [Fact]
    public void Idle_trials_are_no_motion_and_what_they_show_is_ignored_from_then_on()
    {
        // A chore that passes for a gentle supination.
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        Trial Chore(int times) =>
            new(
                Motions.Idle,
                [
                    .. Enumerable
                        .Range(0, times)
                        .SelectMany(_ => wearer.PerformWhole("supination").Frames)
                        .Select(sample => 0.7f * sample),
                ]
            );

        Profile warned = Fit(Trials with { Trials = [.. Trials.Trials, Chore(30)] });
        Trial later = Chore(6);
        Assert.Equal(Alone.Composite!.Labels, warned.Composite!.Labels);
        Assert.NotEmpty(Wearers.Replay(Alone, later.Frames).Accepted(Alone));
        Assert.Empty(Wearers.Replay(warned, later.Frames).Accepted(warned));
        Assert.Equal([There, "supination"], Replay(warned, Perform(There, "supination")).Accepted(warned));

        TrialList chores = Trials with { Trials = [later, Trials.Trials[2]] };
        Assert.Equal(
            (50, 100),
            (Evaluation.Of(chores, Alone).Classes!.Accuracy, Evaluation.Of(chores, warned).Classes!.Accuracy)
        );
    }

    [Fact]
    public void A_released_profile_that_took_idle_for_a_motion_never_accepts_it()
    {
        Profile profile = Released with
        {
            Composite = Released.Composite! with { Labels = [Motions.Idle, Back, Roll, "supination"] },
        };
        Assert.Equal([Back], Replay(profile, Perform(There, Back)).Accepted(profile));
    }

    [Fact]
    public void Motions_that_were_cut_at_their_cues_are_taught_with_the_rest_around_them()
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 2);
        string[] cues =
        [
            .. Enumerable.Repeat<string[]>(["rest", "supination", "rest", "hand_open"], 6).SelectMany(round => round),
            "rest",
        ];
        Profile profile = Fit(
            Trials with
            {
                Trials = [.. cues.Select(cue => new Trial(cue, wearer.Perform(cue, cue == "rest" ? 1 : 0.3)))],
            }
        );
        float[] later = Wearers.Perform(("rest", 1), ("hand_open", 0.3), ("rest", 1), ("supination", 0.3), ("rest", 1));
        Assert.Equal(["hand_open", "supination"], Wearers.Replay(profile, later).Accepted(profile));
    }

    [Fact]
    public void A_calibration_on_the_board_gives_a_released_profile_its_spread_unless_it_is_too_short()
    {
        MotionSpread? SpreadFrom(int trials) =>
            Fitter
                .RenewEffortLevels(Released, Trials with { Trials = [.. Trials.Trials.Take(trials)] }, _ => { })
                .Composite!.Spread;
        Assert.Null(SpreadFrom(14));
        Assert.Equal(Alone.Composite!.Spread!.Means, SpreadFrom(int.MaxValue)!.Means);
    }

    [Fact]
    public void The_distance_is_SciPys_over_the_traits_that_are_known()
    {
        double expected = Child.SciPy(
            """
            from scipy.spatial.distance import mahalanobis
            print(mahalanobis([1, 3, -2], [0, 1, 1], np.linalg.inv([[4, 1, -1], [1, 3, 0.5], [-1, 0.5, 2]])) / 3 ** 0.5)
            """
        )[0];
        var distance = new TraitDistance([
            [4, 1, 1, -1],
            [1, 5, 1, 0],
            [1, 1, 3, 0.5f],
            [-1, 0, 0.5f, 2],
        ]);
        Assert.Equal(expected, distance.From([1, double.NaN, 3, -2]).To([0, 9, 1, 1]), 1e-9);
    }

    [Fact]
    public void An_unsound_spread_is_refused()
    {
        MotionSpread sound = Alone.Composite!.Spread!;
        MotionSpread[] unsound =
        [
            sound with
            {
                Limit = 0,
            },
            sound with
            {
                Means = sound.Means[1..],
            },
            sound with
            {
                Idle =
                [
                    [1, 2],
                ],
            },
            sound with
            {
                Covariance = [.. Scaled(sound.Covariance, -1)],
            },
        ];
        Assert.All(unsound, spread =>
            Assert.Throws<InvalidDataException>(() =>
                ProfileCheck.Validate(Alone with { Composite = Alone.Composite with { Spread = spread } })
            )
        );
    }

    private static Profile Fit(TrialList trials) =>
        Fitter.Fit(trials, new FitOptions { Decoder = DecoderKind.Named("composite"), Batches = 60 });

    private static float[][] Emg(string label) => [.. Perform(label).Select(frame => frame[..8])];

    private static IEnumerable<float[]> Scaled(IEnumerable<float[]> frames, float gain) =>
        frames.Select(frame => frame.Select(sample => gain * sample).ToArray());

    private static MotionEvent[] Events(Profile profile, float[][] frames) =>
        [.. Replay(profile, frames).Select(each => each.Event).OfType<MotionEvent>()];
}
