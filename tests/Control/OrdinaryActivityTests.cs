using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>The simulated wearer moves the arm about, and asks for nothing.</summary>
public class OrdinaryActivityTests
{
    private static readonly float[] Activity = Wearers.Perform(("idle", 60));

    private static readonly TrialList Recorded = Wearers.Trials with
    {
        Trials = [new Trial("idle", new SimulatedWearer(Wearers.Layout, seed: 3).Perform("idle", 30))],
    };

    [Fact]
    public void Activity_that_was_recorded_with_a_bad_electrode_is_refused()
    {
        float[] frames = [.. Recorded.Trials[0].Frames.Select((sample, at) => at % 8 == 2 ? 0 : sample)];
        TrialList spoilt = Recorded with { Trials = [new Trial("idle", frames)] };
        Assert.Contains(
            "electrode 3 had bad contact, so nothing was learnt",
            Assert
                .Throws<InputException>(() => Fitter.Fit(spoilt, new FitOptions { From = Wearers.Covariance }))
                .Message
        );
    }

    [Fact]
    public void A_gentle_motion_amid_added_activity_is_not_unlearnt()
    {
        static float[] Gentle(int seed) =>
            new SimulatedWearer(Wearers.Layout, seed: seed).Perform("hand_open", 1.5, effort: 0.55);
        static int Opens(Profile profile) =>
            Wearers.Replay(profile, Gentle(2)).Count(each => each.Wanted[Limb.Hand] < 0);

        TrialList box = Recorded with
        {
            Trials = [new Trial("idle", [.. Gentle(1), .. Wearers.Perform(("rest", 1), ("idle", 7))])],
        };
        Assert.InRange(
            Opens(Fitter.Fit(box, new FitOptions { From = Wearers.Covariance })),
            Math.Max(25, Opens(Wearers.Covariance) - 4),
            50
        );
    }

    [Theory]
    [InlineData("idle")]
    [InlineData("Idle")]
    public void In_a_list_without_rest_the_label_stays_a_class(string label)
    {
        TrialList list = Wearers.Trials with
        {
            Trials =
            [
                .. Wearers.Trials.Trials.Select(trial =>
                    trial.Label == "rest" ? trial with { Label = Motions.Canonical(label) } : trial
                ),
            ],
        };
        Assert.Contains(label, Fitter.Fit(list, new FitOptions()).Labels);
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("cnn-rnn")]
    [InlineData("covariance-regression")]
    public void Patterns_unlike_any_calibrated_one_mostly_move_nothing(string decoder)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        double tolerant = MovingShare(profile, """{"pattern_tolerance": 3}""");
        Assert.InRange(tolerant, 0.03, 1);
        Assert.InRange(MovingShare(profile), 0, 0.75 * tolerant);
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("cnn-rnn")]
    [InlineData("covariance-regression")]
    public void Recorded_activity_can_be_added_to_any_profile_and_moves_the_limb_less(string decoder)
    {
        Profile before = Wearers.ProfileOf(decoder);
        Profile after = Fitter.Fit(Recorded, new FitOptions { From = before });

        Assert.Equal(before.Labels, after.Labels);

        const string Quick = """{"responsiveness": 1}""";
        Assert.InRange(MovingShare(after, Quick), 0, 0.6 * MovingShare(before, Quick));

        // At the usual setting the intent model stills most of it untaught, and much of what is left looks just like a motion.
        Assert.InRange(MovingShare(after), 0, 0.75 * MovingShare(before));
        Assert.All((string[])["hand_close", "hand_open", "wrist_flexion"], motion =>
            Assert.Equal(
                Ways.Of(Limb.EffectOf(motion).Directions),
                Ways.Of(Wearers.Replay(after, Wearers.Perform((motion, 0.6)))[^1].Command.Velocities)
            )
        );
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("covariance-regression")]
    public void Idle_trials_in_a_calibration_leave_its_motions_alone_and_survive_the_file(string decoder)
    {
        TrialList trials = Wearers.Trials with { Trials = [.. Wearers.Trials.Trials, .. Recorded.Trials] };
        using var scratch = new Scratch();
        ProfileFile.Save(
            Fitter.Fit(trials, new FitOptions { Decoder = DecoderKind.Named(decoder) }),
            scratch["me.profile"]
        );
        Profile profile = ProfileFile.Load(scratch["me.profile"]);

        Assert.Equal(Wearers.ProfileOf(decoder).Covariance.Classes.Means, profile.Covariance.Classes.Means);
        Assert.InRange(MovingShare(profile), 0, 0.6 * MovingShare(Wearers.ProfileOf(decoder)));
    }

    [Fact]
    public void A_motion_that_is_recorded_as_idle_still_works_and_the_user_is_told()
    {
        List<string> notes = [];
        TrialList mistaken = Recorded with
        {
            Trials =
            [
                .. Wearers
                    .Trials.Trials.Where(trial => trial.Label == "hand_close")
                    .Select(trial => trial with { Label = "idle" }),
            ],
        };
        Profile profile = Fitter.Fit(mistaken, new FitOptions { From = Wearers.Covariance, Note = notes.Add });

        Assert.Contains(notes, note => note.Contains("too like hand_close"));
        Assert.True(
            Wearers.Replay(profile, Wearers.Perform(("hand_close", 0.6)))[^1].Command.Velocities[Limb.Hand] > 0
        );
    }

    [Fact]
    public void It_turns_with_the_band()
    {
        SimulatedWearer Turned(int seed) => new(Wearers.Layout, seed: seed, turnDegrees: 90);
        TrialList today = Turned(4).Calibrate(Wearers.Labels, repetitions: 1);
        Profile Redonned(Profile earlier) => Fitter.Fit(today, new FitOptions { From = earlier });
        float[] activity = Turned(5).Perform("idle", 60);

        Profile knowing = Redonned(Fitter.Fit(Recorded, new FitOptions { From = Wearers.Covariance }));
        Assert.InRange(
            MovingShare(knowing, frames: activity),
            0,
            0.75 * MovingShare(Redonned(Wearers.Covariance), frames: activity)
        );
    }

    [Fact]
    public void Idle_alone_is_no_calibration() =>
        Assert.Contains("--from", Assert.Throws<InputException>(() => Fitter.Fit(Recorded, new FitOptions())).Message);

    [Theory]
    [InlineData(0.3)]
    [InlineData(2)]
    public void A_gentle_or_a_hard_contraction_is_no_unknown_pattern(double effort)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        Assert.Equal(
            "hand_open",
            Wearers.Covariance.Labels[
                Wearers.Replay(Wearers.Covariance, wearer.Perform("hand_open", 1, effort))[^1].Motion!.Value
            ]
        );
    }

    private static double MovingShare(Profile profile, string tuning = "{}", float[]? frames = null) =>
        Wearers
            .Replay(profile, frames ?? Activity, Wearers.Tuned(tuning, profile))
            .Average(each => each.Wanted == default ? 0 : 1.0);
}
