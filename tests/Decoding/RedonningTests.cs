using System.Globalization;
using System.Text.RegularExpressions;
using ProstheticController.Clinic;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class RedonningTests
{
    private readonly List<string> _notes = [];

    [Theory]
    [InlineData("covariance", 0)]
    [InlineData("covariance", 25)]
    [InlineData("covariance", -100)]
    [InlineData("cnn-rnn", 90)]
    [InlineData("cnn-rnn", -60)]
    public void One_repetition_finds_the_turn_and_restores_the_decoder(string decoder, int degrees)
    {
        Profile earlier = Wearers.ProfileOf(decoder);
        Profile adapted = Adapt(earlier, degrees);

        Assert.InRange(FoundDegrees(), degrees - 12, degrees + 12);
        Assert.InRange(Accuracy(adapted, degrees), 0.93, 1);
        Assert.InRange(Accuracy(adapted, degrees, brokenChannel: 2), 0.88, 1);
        Assert.True(Math.Abs(degrees) < 45 || Accuracy(earlier, degrees) < 0.6);
        Assert.Equal(earlier.Network?.Onnx.ToArray(), adapted.Network?.Onnx.ToArray());
    }

    [Fact]
    public void Turns_add_up_over_several_days_and_survive_saving()
    {
        using var scratch = new Scratch();
        ProfileFile.Save(Adapt(Adapt(Wearers.Network, 90), 135), scratch["turned.profile"]);
        Profile profile = ProfileFile.Load(scratch["turned.profile"]);
        Assert.Equal(3, profile.Network!.Turn);
        Assert.InRange(Accuracy(profile, 135), 0.93, 1);
    }

    [Fact]
    public void Channels_that_were_or_are_dead_spoil_neither_the_turn_nor_the_blend()
    {
        static TrialList Without(int channel, int degrees, int repetitions)
        {
            var wearer = new SimulatedWearer(Wearers.Layout, seed: 3, turnDegrees: degrees);
            wearer.Break(channel, ElectrodeFault.FlatLine);
            return wearer.Calibrate(Wearers.Labels, repetitions);
        }

        Profile earlier = Fitter.Fit(Without(1, 0, 3), new FitOptions());
        Profile adapted = Fitter.Fit(Without(6, 90, 1), new FitOptions { From = earlier, Note = _notes.Add });
        Assert.InRange(FoundDegrees(), 78, 102);
        Assert.NotEqual(
            Fitter.Fit(Without(6, 90, 1), new FitOptions()).Covariance.Classes.Means,
            adapted.Covariance.Classes.Means
        );
        Assert.InRange(Accuracy(adapted, 90), 0.93, 1);
    }

    [Fact]
    public void A_motion_can_be_added_and_one_that_is_left_out_is_named()
    {
        TrialList trials = new SimulatedWearer(Wearers.Layout, seed: 3).Calibrate(
            [.. Wearers.Labels[..^1], "pronation"],
            1
        );
        Profile profile = Fitter.Fit(trials, new FitOptions { From = Wearers.Covariance, Note = _notes.Add });
        Assert.Contains(_notes, note => note.Contains("have no supination+hand_close"));
        Assert.Equal([.. Wearers.Labels, "pronation"], profile.Labels);
        Assert.InRange(Accuracy(profile, 0), 0.93, 1);
    }

    [SkippableFact]
    public void Real_recordings_of_another_day_gain_from_the_earlier_profile()
    {
        TrialList Read(string list) => TrialList.Read(Repository.Data($"combined/p1/{list}.csv"));
        Profile earlier = Fitter.Fit(Read("train"), new FitOptions());
        Profile adapted = Fitter.Fit(Read("shifted-recalibrate"), new FitOptions { From = earlier });
        double Score(Profile profile) =>
            new FaultStudy(Read("shifted-test"), profile).Run(ElectrodeFault.None, default).Accuracy;
        Profile afresh = Fitter.Fit(Read("shifted-recalibrate"), new FitOptions());
        Assert.InRange(Score(adapted), Math.Max(Score(afresh), Score(earlier)) + 3, 100);
    }

    private static double Accuracy(Profile profile, int degrees, int? brokenChannel = null)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7, turnDegrees: degrees);
        wearer.Break(brokenChannel ?? 0, brokenChannel is null ? ElectrodeFault.None : ElectrodeFault.Saturation);
        return profile.Labels.Average(label =>
            Wearers
                .Replay(profile, wearer.Perform(label, 2))[15..]
                .Average(decision => decision.LabelIn(profile) == label ? 1.0 : 0)
        );
    }

    private int FoundDegrees() =>
        int.Parse(
            Regex.Match(string.Join('\n', _notes), @"\((-?\d+)°\)").Groups[1].Value,
            CultureInfo.InvariantCulture
        );

    private Profile Adapt(Profile earlier, int degrees) =>
        Fitter.Fit(
            new SimulatedWearer(Wearers.Layout, seed: 3, turnDegrees: degrees).Calibrate(
                earlier.Labels,
                repetitions: 1
            ),
            new FitOptions { From = earlier, Note = _notes.Add }
        );
}
