using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class CheckInFitTests
{
    private static readonly string[] Three = ["rest", "wrist_flexion", "wrist_extension", "hand_close"];

    private readonly List<string> _notes = [];

    [Theory]
    [InlineData("covariance", 0, false)]
    [InlineData("covariance", 100, false)]
    [InlineData("covariance", 45, true)]
    [InlineData("cnn-rnn", -90, true)]
    public void Three_motions_find_the_band_and_restore_those_that_were_left_out(
        string decoder,
        int degrees,
        bool isMirrored
    )
    {
        using var scratch = new Scratch();
        Profile earlier = Wearers.ProfileOf(decoder);
        ProfileFile.Save(CheckIn(earlier, Mornings.Wearer(degrees, isMirrored, seed: 3)), scratch["p"]);
        Profile profile = ProfileFile.Load(scratch["p"]);

        Assert.Equal(earlier.Labels, profile.Labels);
        Assert.Equal(earlier.Labels.Except(Three), profile.Carried!);
        Assert.Equal(isMirrored, _notes.Any(note => note.Contains("upside down")));
        Assert.InRange(Right(profile, Mornings.Wearer(degrees, isMirrored)), 0.8, 1);
    }

    [Fact]
    public void A_month_of_check_ins_does_not_wear_down_the_motions_that_they_leave_out()
    {
        Profile profile = Wearers.Covariance;
        var random = new Random(1);
        for (int day = 1; day <= 30; day++)
        {
            profile = CheckIn(profile, Mornings.Wearer(day < 30 ? random.Next(-25, 26) : 0, seed: day));
        }

        Assert.InRange(Right(profile, Mornings.Wearer(seed: 99)), 0.8, 1);
    }

    [Fact]
    public void A_dead_electrode_at_the_check_in_does_not_cost_the_motions_that_it_leaves_out()
    {
        SimulatedWearer wearer = Mornings.Wearer(45, seed: 3);
        wearer.Break(2, ElectrodeFault.FlatLine);
        Profile profile = CheckIn(Wearers.Covariance, wearer);
        Assert.Equal([2], profile.UnusedChannels);
        Assert.InRange(Right(profile, wearer), 0.75, 1);
    }

    [Fact]
    public void The_calibration_of_another_wearer_is_not_built_on()
    {
        TrialList trials = new SimulatedWearer(Wearers.Layout, person: 4).Calibrate(Wearers.Labels, 2);
        string[] exchanged = ["rest", .. Mornings.Motions[1..], Mornings.Motions[0]];
        trials = trials with
        {
            Trials =
            [
                .. trials.Trials.Select(trial =>
                    trial with
                    {
                        Label = exchanged[Array.IndexOf(Wearers.Labels, trial.Label)],
                    }
                ),
            ],
        };
        Profile profile = Fitter.Fit(trials, new() { From = Wearers.Covariance, Note = _notes.Add });

        Assert.Contains(_notes, note => note.Contains("too unlike the new one"));
        Assert.Equal(
            Fitter.Fit(trials, new()).Covariance.Classes.Means[1],
            profile.Covariance.Classes.Means[2],
            (expected, found) => Math.Abs(expected - found) < 1e-3
        );
    }

    [Theory]
    [InlineData(ElectrodeFault.None)]
    [InlineData(ElectrodeFault.FlatLine)]
    public void A_contraction_three_times_as_hard_as_any_calibrated_one_stays_the_same_motion(ElectrodeFault fault)
    {
        // Only its loudness tells the gentle motion from the firm one that has nearly its shape.
        var wearer = new SimulatedWearer(new(Channels: 6, RateHz: 250));
        (string Label, double Effort)[] cues = [("rest", 1), ("pinch_grip", 0.3), ("chuck_grip", 1), ("hand_open", 1)];
        TrialList trials = wearer.Calibrate([.. cues.Select(cue => cue.Label)], 4);
        trials = trials with
        {
            Trials =
            [
                .. trials.Trials.Select(trial =>
                    trial.Label == "pinch_grip" ? trial with { Frames = wearer.Perform(trial.Label, 3, 0.3) } : trial
                ),
            ],
        };
        Profile profile = Fitter.Fit(trials, new());
        wearer.Break(3, fault);
        Decision[] held = Wearers.Replay(profile, wearer.Perform("pinch_grip", 8, effort: 0.9))[25..];
        Assert.InRange(held.Average(decision => decision.LabelIn(profile) == "pinch_grip" ? 1.0 : 0), 0.9, 1);
    }

    [Fact]
    public void A_contraction_that_sags_in_one_trial_is_not_taken_for_rest()
    {
        var wearer = new SimulatedWearer(Wearers.Layout);
        Trial Held(string label, bool sags)
        {
            wearer.Perform(label, 1, effort: sags ? 1 : 0.2);
            return new(label, [.. wearer.Perform(label, 2, effort: sags ? 1 : 0.2), .. wearer.Perform(label, 2, 0.2)]);
        }

        TrialList trials = Wearers.Trials with
        {
            Trials = [.. Enumerable.Range(0, 6).Select(at => Held(Mornings.Motions[at % 2], sags: at == 0))],
        };
        Assert.Equal(Mornings.Motions[..2], Fitter.Fit(trials, new() { Decoder = DecoderKind.Covariance }).Labels);
    }

    private static double Right(Profile profile, SimulatedWearer wearer)
    {
        using var replay = new Replay(profile, Tuning.For(profile)) { Learns = false };
        return replay.Round(wearer).Right;
    }

    private Profile CheckIn(Profile earlier, SimulatedWearer wearer) =>
        Fitter.Fit(wearer.Calibrate(Three, repetitions: 1), new() { From = earlier, Note = _notes.Add });
}
