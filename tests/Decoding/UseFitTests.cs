using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

/// <summary>The wearer's own network, by itself.</summary>
public class UseFitTests
{
    private static readonly string[] Motions = Wearers.Labels[1..];

    [Fact]
    public void Firm_holds_teach_it_brief_and_gentle_contractions_and_the_file_keeps_that()
    {
        using var scratch = new Scratch();
        ProfileFile.Save(Wearers.Covariance, scratch["me.profile"]);
        Assert.Equal(Motions, Named(ProfileFile.Load(scratch["me.profile"]), Motions));
    }

    [Fact]
    public void A_check_in_of_three_motions_turns_all_of_it_with_the_band()
    {
        TrialList today = new SimulatedWearer(Wearers.Layout, seed: 4, turnDegrees: 90).Calibrate(
            Wearers.Labels[..4],
            1
        );
        Profile checkedIn = Fitter.Fit(today, new() { From = Wearers.Covariance });
        Assert.Equal(Motions[..4], Named(checkedIn, Motions[..4], turnDegrees: 90));
        Assert.NotEqual(Motions[..4], Named(Wearers.Covariance, Motions[..4], turnDegrees: 90));
    }

    [Fact]
    public void It_is_learnt_again_when_a_motion_is_dropped_added_or_redone()
    {
        static TrialList Recorded(string made, string label)
        {
            TrialList list = new SimulatedWearer(Wearers.Layout, seed: 4).Calibrate(["rest", made], 3);
            return list with
            {
                Trials = [.. list.Trials.Select(trial => trial.Label == made ? trial with { Label = label } : trial)],
            };
        }

        Profile dropped = Repertoire.Without(Wearers.Covariance, ["hand_close"]);
        Profile added = Fitter.Fit(Recorded("pronation", "pronation"), new() { From = Wearers.Covariance });
        Profile redone = Fitter.Fit(
            Recorded("pronation", "hand_open"),
            new() { From = Wearers.Covariance, Redone = ["hand_open"] }
        );

        Assert.Equal(Motions[1..4], Named(dropped, Motions[1..4]));
        Assert.Equal(["hand_close", "pronation"], Named(added, ["hand_close", "pronation"]));
        Assert.Equal(["hand_close", "hand_open"], Named(redone, ["hand_close", "pronation"]));
    }

    [Fact]
    public void A_contraction_is_cut_where_the_muscles_began_and_let_go_and_not_at_its_cue()
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7) { ReleaseBursts = 1 };
        var cued = new Trial("hand_close", wearer.Perform("hand_close", 2));
        double beganS = wearer.OnsetFrame / Wearers.Layout.RateHz;

        // The burst that follows lasts 120 to 180 ms.
        var rest = new Trial("rest", wearer.Perform("rest", 2));
        double endedS = (wearer.OnsetFrame / Wearers.Layout.RateHz) - 0.15;

        Contraction found = Assert.Single(new ContractionCutter(Wearers.Covariance, [cued, rest]).Of("hand_close"));
        Assert.Equal(beganS, 0.04 * found.Start, 0.08);
        Assert.Equal(endedS, 0.04 * found.End, 0.12);
    }

    [Fact]
    public void An_unsound_one_is_refused()
    {
        UseModel sound = Wearers.Covariance.Use!;
        Take take = sound.Takes[0];
        UseModel[] unsound =
        [
            new(sound.Takes, sound.Hidden![1..], sound.Output),
            new(sound.Takes, sound.Hidden),
            new([new(99, take.Hold, take.Release)]),
            new([new(take.Label, [], take.Release)]),
            new([new(take.Label, take.Hold, [new short[3]])]),
            new([null!]),
        ];
        Assert.All(unsound, use =>
            Assert.Throws<InvalidDataException>(() => ProfileCheck.Validate(Wearers.Covariance with { Use = use }))
        );
    }

    /// <summary>What the network names a quarter of a second into each motion, made at under half the effort.</summary>
    private static string[] Named(Profile profile, string[] made, double turnDegrees = 0)
    {
        MotionPatterns motions = MotionPatterns.OfLabels(profile);
        return
        [
            .. made.Select(motion =>
            {
                float[] frames = new SimulatedWearer(Wearers.Layout, seed: 7, turnDegrees: turnDegrees).Perform(
                    motion,
                    0.48,
                    effort: 0.45
                );
                var signal = new Signal(frames, profile.Layout, profile.FrontEnd);
                var recent = new RecentLevels(profile.Layout.Channels, RecentLevels.NowMs);
                (float[] now, float[] scores) = (new float[profile.Layout.Channels], new float[motions.Count + 1]);
                for (int end = 40; end <= signal.Length; end += 40)
                {
                    RecentLevels.Measure(signal.Cut(end, 40), profile.Layout, now);
                    recent.Follow(now, motions.Rest);
                }

                motions.Use!.Score(recent, scores);
                int best = Array.IndexOf(scores, scores.Max());
                return best == 0 ? "rest" : profile.Labels[motions.Ids[best - 1]];
            }),
        ];
    }
}
