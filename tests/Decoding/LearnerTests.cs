using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class LearnerTests
{
    [Fact]
    public void A_band_that_sits_as_it_did_stays_familiar_and_is_decoded_as_well_as_before()
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        for (int round = 0; round < 3; round++)
        {
            Assert.InRange(replay.Round(wearer).Right, 0.95, 1);
            Assert.False(LessonOf(replay).WearMemory.IsUnfamiliar);
        }

        Assert.NotNull(LessonOf(replay).Adapted);
    }

    [Theory]
    [InlineData("covariance", 50, false)]
    [InlineData("covariance", 180, false)]
    [InlineData("covariance", 0, true)]
    [InlineData("cnn-rnn", 90, true)]
    public void A_turned_or_mirrored_band_is_found_and_followed_without_labels(
        string decoder,
        int degrees,
        bool isMirrored
    )
    {
        using Replay replay = Start(profile: Wearers.ProfileOf(decoder));
        SimulatedWearer wearer = Mornings.Wearer(degrees, isMirrored);
        using Replay unlearning = Unlearning(replay);
        Assert.InRange(unlearning.Round(wearer).Right, 0, 0.75);
        replay.Round(wearer);

        (double right, double wrong) = replay.Round(wearer);
        Assert.InRange(right, 0.8, 1);
        Assert.InRange(wrong, 0, 0.05);
        Assert.True(LessonOf(replay).Placement.IsNear(new((isMirrored ? -degrees : degrees) / 45.0, isMirrored), 8));
        Assert.Equal(ProfileFit.Unfamiliar, LessonOf(replay).FitWhen(isAdapting: true));
    }

    [Theory]
    [InlineData(90, false)]
    [InlineData(0, true)]
    public void Brief_contractions_alone_are_enough_to_follow_a_band(int degrees, bool isMirrored)
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer(degrees, isMirrored);
        using Replay unlearning = Unlearning(replay);
        Assert.InRange(Taps(unlearning, wearer), 0, 4);
        Assert.InRange(Taps(replay, wearer), 4, 6);
        Assert.Equal(Mornings.Motions.Length, Taps(replay, wearer));
        Assert.True(LessonOf(replay).Placement.IsNear(new(degrees / 45.0, isMirrored), 8));
    }

    [Fact]
    public void A_band_that_is_put_back_after_a_check_in_is_followed_from_brief_contractions()
    {
        using Replay replay = Start(profile: CheckedInTurned());
        SimulatedWearer wearer = Mornings.Wearer();
        using Replay unlearning = Unlearning(replay);
        Assert.InRange(Taps(unlearning, wearer), 0, 4);
        Assert.InRange(Taps(replay, wearer), 4, 6);
        Assert.Equal(Mornings.Motions.Length, Taps(replay, wearer));
        Assert.Equal(ProfileFit.Unfamiliar, LessonOf(replay).FitWhen(isAdapting: true));
    }

    [Fact]
    public void Brief_contractions_under_a_band_that_has_not_moved_change_nothing()
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        Assert.All(new int[5], _ => Assert.Equal(Mornings.Motions.Length, Taps(replay, wearer)));
        Assert.NotEmpty(LessonOf(replay).WearMemory.Contractions);
        Assert.Equal(
            (null, ProfileFit.Familiar),
            (LessonOf(replay).Adapted, LessonOf(replay).FitWhen(isAdapting: true))
        );
    }

    [Fact]
    public void A_placement_can_be_printed() => Assert.Equal("1.25 mirrored", new Placement(1.25, true).ToString());

    [Fact]
    public void Without_adaptation_an_upside_down_band_holds_the_limb_within_a_few_contractions_until_it_is_put_right()
    {
        using Replay replay = Start("""{"adaptation": false}""");
        SimulatedWearer wearer = Mornings.Wearer(isMirrored: true);
        Array.ForEach(Mornings.Motions[..4], motion => replay.Make(wearer, motion));
        Assert.Equal(ProfileFit.Misplaced, LessonOf(replay).FitWhen(isAdapting: false));
        Assert.Equal((0, 0), replay.Round(wearer));

        replay.Round(wearer = Mornings.Wearer());
        Assert.InRange(replay.Round(wearer).Right, 0.95, 1);
    }

    [Fact]
    public void The_prosthetist_can_let_a_misplaced_band_move_the_limb_slowly()
    {
        static float Fastest(string speed)
        {
            using Replay replay = Start(
                $$"""{"adaptation": false, "unfamiliar_margin": 0, "pattern_tolerance": 3, "misplaced_speed": {{speed}}}"""
            );
            SimulatedWearer wearer = Mornings.Wearer(turnDegrees: 180);
            replay.Round(wearer);
            Decision[] held = replay.Make(wearer, "hand_close");
            Assert.All(held, decision => Assert.Equal(ProfileFit.Misplaced, decision.Fit));
            return held.Select(decision => decision.Wanted)
                .Max(wanted => wanted[..Limb.Joints.Length].ToArray().Max(Math.Abs));
        }

        Assert.InRange(Fastest("0.25") / Fastest("1"), 0.24, 0.26);
    }

    [Fact]
    public void A_motion_needs_more_evidence_while_the_wearer_is_unfamiliar_and_only_then()
    {
        using Replay replay = Start("""{"unfamiliar_margin": 5}""");
        bool Moves(WearMemory memory)
        {
            replay.Step.Learning!.Teach(memory, 0);
            return replay.Make(Mornings.Wearer(), "hand_close", effort: 0.7).All(each => each.Motion is not null);
        }

        replay.Learns = false;
        Assert.True(Moves(WearMemory.None));
        Assert.False(Moves(WearMemory.None with { IsUnfamiliar = true }));
    }

    [Fact]
    public void A_band_that_is_put_on_again_is_followed_although_the_learner_knew_its_last_place()
    {
        using Replay replay = Start();
        foreach (int degrees in (int[])[90, 90, 90, -90, -90])
        {
            replay.Round(Mornings.Wearer(degrees, seed: degrees + (int)replay.Step.SignalTime.TotalSeconds));
        }

        Assert.InRange(replay.Round(Mornings.Wearer(-90)).Right, 0.8, 1);
    }

    [Fact]
    public void New_weights_come_between_two_steps_with_no_hold_and_leave_the_profile_unchanged()
    {
        string id = ProfileFile.IdOf(Wearers.Covariance);
        SimulatedWearer wearer = Mornings.Wearer(turnDegrees: 45);
        using Replay replay = Start();
        Decision[] all = replay.Play([
            .. Enumerable
                .Repeat(Mornings.Motions, 2)
                .SelectMany(round => round)
                .SelectMany(motion => (float[])[.. wearer.Perform("rest", 1), .. wearer.Perform(motion, 3)]),
        ]);

        Assert.InRange(all.Select(decision => decision.Lesson?.Adapted).OfType<Profile>().Distinct().Count(), 5, 36);
        Assert.DoesNotContain(all, decision =>
            decision.Command is { State: ControlState.Holding, Hazard: not Hazard.MisplacedBand }
        );
        Assert.Equal(ControlState.Active, all[^1].Command.State);
        Assert.Equal(id, ProfileFile.IdOf(replay.Step.Profile));
    }

    [Fact]
    public void One_motion_made_over_and_over_teaches_nothing_and_crowds_out_no_other()
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        void Repeat() => Array.ForEach(new int[9], _ => replay.Make(wearer, "hand_close"));
        Repeat();
        Assert.Null(LessonOf(replay).Adapted);

        replay.Round(wearer);
        Repeat();
        int[] counts = [.. LessonOf(replay).Counts];
        Assert.InRange(counts[1], 8, 19);
        Assert.Equal([0, 1, 1, 1, 1, 1], counts.Where((_, label) => label != 1));
    }

    [Fact]
    public void Nothing_is_learnt_while_an_electrode_has_failed_or_the_limb_is_stopped()
    {
        using Replay degraded = Start();
        using Replay stopped = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        stopped.Step.Stop();
        stopped.Round(wearer);
        wearer.Break(3, ElectrodeFault.Saturation);

        Assert.InRange(degraded.Round(wearer).Right, 0.8, 1);
        Assert.Empty(LessonOf(degraded).WearMemory.Contractions);
        Assert.Empty(LessonOf(stopped).WearMemory.Contractions);
    }

    [Theory]
    [InlineData(0.3, 1, 1)]
    [InlineData(0.6, 0.4, 1)]
    [InlineData(3, 0.05, 0)]
    public void A_brief_or_gentle_contraction_is_remembered_but_not_a_faint_one(
        double seconds,
        double effort,
        int count
    )
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        replay.Play([
            .. wearer.Perform("rest", 2),
            .. wearer.Perform("hand_open", seconds, effort),
            .. wearer.Perform("rest", 2),
        ]);
        Assert.Equal(count, LessonOf(replay).Counts.ElementAtOrDefault(Array.IndexOf(Wearers.Labels, "hand_open")));
    }

    [Fact]
    public void What_turns_out_to_be_a_chore_is_taken_back_and_what_was_learnt_before_a_rest_stays()
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        replay.Tap(wearer, "hand_close");
        replay.Play(wearer.Perform("rest", 3));
        WearMemory before = LessonOf(replay).WearMemory;
        Assert.Single(before.Contractions);

        replay.Play(wearer.Perform("hand_open", 6, effort: 0.6));
        Assert.NotEqual(before, LessonOf(replay).WearMemory);
        replay.Play([.. wearer.Perform("wrist_flexion", 6, effort: 0.6), .. wearer.Perform("rest", 1)]);
        Assert.Equal(before, LessonOf(replay).WearMemory);

        replay.Tap(wearer, "hand_open");
        Assert.Equal(2, LessonOf(replay).WearMemory.Contractions.Length);
    }

    [Fact]
    public void The_steady_moments_of_a_restless_arm_teach_nothing()
    {
        static int Remembered(double fidgeting)
        {
            using Replay replay = Start();
            (SimulatedWearer wearer, var dice) = (Mornings.Wearer(), new Random(1));
            for (int round = 0; round < 4; round++)
            {
                replay.Play([
                    .. new int[40].SelectMany(_ => wearer.Perform(Mornings.Motions[dice.Next(6)], 0.12, fidgeting)),
                ]);
                replay.Play([
                    .. wearer.Perform("rest", 0.6),
                    .. wearer.Perform("hand_open", 0.6, effort: 2),
                    .. wearer.Perform("rest", 1.5),
                ]);
            }

            return LessonOf(replay).WearMemory.Contractions.Sum(group => group.Count);
        }

        Assert.InRange(Remembered(fidgeting: 0), 3, 4);
        Assert.Equal(0, Remembered(fidgeting: 0.5));
    }

    [Fact]
    public void However_gentle_the_wearer_becomes_full_effort_stays_the_calibrated_one()
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        foreach (string motion in Enumerable.Repeat(Mornings.Motions, 3).SelectMany(round => round))
        {
            replay.Make(wearer, motion, effort: 0.5);
        }

        static double Size(Profile profile) => Math.Sqrt(profile.Statistics.Patterns[1].Sum(level => level * level));
        Assert.InRange(Size(LessonOf(replay).Adapted!) / Size(Wearers.Covariance), 0.9, 1.1);
    }

    private static Replay Unlearning(Replay like) => new(like.Step.Profile, like.Step.Tuning) { Learns = false };

    /// <summary>Makes each motion for half a second, and counts those that the limb made with no other.</summary>
    private static int Taps(Replay replay, SimulatedWearer wearer) =>
        Mornings.Motions.Count(motion => replay.Tap(wearer, motion) == motion);

    private static Profile CheckedInTurned() =>
        Fitter.Fit(
            Mornings.Wearer(90, seed: 3).Calibrate(["rest", .. TurnedBand.Motions[..3]], repetitions: 1),
            new FitOptions { From = Wearers.Covariance }
        );

    private static Lesson LessonOf(Replay replay) => replay.Step.Learning!.Current.Lesson;

    private static Replay Start(string tuning = "{}", Profile? profile = null) =>
        new(profile ?? Wearers.Covariance, Wearers.Tuned(tuning, profile));
}
