using ProstheticController.Control;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class FitterTests
{
    private static readonly string[] Few = ["rest", "hand_close", "wrist_extension"];

    [Theory]
    [InlineData(1, 1000, 64, 40)]
    [InlineData(8, 200, 64, 40)]
    [InlineData(4, 1259.259, 128, 16)]
    [InlineData(3, 500, 20, 200)]
    [InlineData(32, 4000, 64, 40)]
    public void Any_layout_and_timing_can_be_fitted_and_decoded(
        int channels,
        double rateHz,
        double windowMs,
        double stepMs
    )
    {
        var layout = new SensorLayout(channels, rateHz);
        TrialList trials = new SimulatedWearer(layout).Calibrate(channels == 1 ? Few[..2] : Few, repetitions: 3);
        AssertRecognises("hand_close", Fitter.Fit(trials, new FitOptions { WindowMs = windowMs, StepMs = stepMs }));
    }

    [Theory]
    [InlineData(1e-6f)]
    [InlineData(1e6f)]
    public void The_unit_does_not_matter(float scale)
    {
        float[] Scaled(float[] frames) => [.. frames.Select(sample => sample * scale)];
        Profile profile = Fitter.Fit(Changed(trial => trial with { Frames = Scaled(trial.Frames) }), new FitOptions());
        float[] frames = Wearers.Perform(("rest", 1), ("hand_open", 1), ("pinch_grip", 1));
        Assert.Equal(
            Wearers.Replay(Wearers.Covariance, frames).Select(decision => decision.Motion),
            Wearers.Replay(profile, Scaled(frames)).Select(decision => decision.Motion)
        );
    }

    [Fact]
    public void Lost_samples_do_not_break_the_fit() =>
        AssertRecognises(
            "hand_open",
            Fitter.Fit(
                Changed(trial =>
                    trial with
                    {
                        Frames = [.. trial.Frames.Select((sample, at) => at == 9000 ? float.NaN : sample)],
                    }
                ),
                new FitOptions()
            )
        );

    [Fact]
    public void A_repetition_is_held_out_whole_and_the_last_comes_first()
    {
        var set = ClassSchemeModel.SetOf(Wearers.Trials, FrontEndSettings.Default, _ => { });
        Assert.All(set.Examples, example => Assert.Equal(2 - (example.Trial / Wearers.Labels.Length), example.Fold));
    }

    [Fact]
    public void The_wearers_reaction_time_is_not_labelled_as_the_motion()
    {
        var wearer = new SimulatedWearer(Wearers.Layout);
        Trial Late(string label) =>
            new(label, [.. wearer.Perform("rest", 1.5)[(500 * 8)..], .. wearer.Perform(label, 2)]);
        var set = ClassSchemeModel.SetOf(
            Wearers.Trials with
            {
                Trials = [Late("hand_close"), Late("hand_open")],
            },
            FrontEndSettings.Default,
            _ => { }
        );

        Assert.Equal(["hand_close", "hand_open", "rest"], set.Labels);
        Assert.InRange(set.Examples.First(example => example.Label == 0).End, 1100, 1400);
        Assert.InRange(set.Examples.Where(example => example.Label == 2).Max(example => example.End), 500, 1000);
    }

    [Fact]
    public void One_repetition_is_enough_but_is_remarked_on()
    {
        List<string> notes = [];
        AssertRecognises(
            "hand_close",
            Fitter.Fit(new SimulatedWearer(Wearers.Layout).Calibrate(Few, 1), new FitOptions { Note = notes.Add })
        );
        Assert.Contains("only one repetition of rest, hand_close, wrist_extension", Assert.Single(notes));
    }

    [Fact]
    public void Labels_that_cannot_be_told_apart_get_no_confidence()
    {
        TrialList twins = new SimulatedWearer(Wearers.Layout).Calibrate(
            ["rest", "hand_close", "power_grip"],
            repetitions: 10
        );
        Profile profile = Fitter.Fit(twins, new FitOptions());
        Assert.InRange(profile.Covariance.Calibration.HeldOutAccuracy, 50, 80);
        Assert.InRange(
            Wearers
                .Replay(profile, Wearers.Perform(("hand_close", 5)))[15..]
                .Average(decision => decision.Verdict!.Value.Confidence),
            0.3,
            0.75
        );
    }

    [Fact]
    public void A_class_with_too_little_data_is_named() =>
        Assert.Contains(
            "'brief' has only",
            Refusal(
                Wearers.Trials with
                {
                    Trials = [.. Wearers.Trials.Trials, new("brief", Wearers.Perform(("hand_open", 0.4)))],
                }
            )
        );

    [Fact]
    public void One_class_is_refused() =>
        Assert.Contains("has 1 label", Refusal(Changed(trial => trial with { Label = "rest" })));

    [Fact]
    public void A_flat_recording_is_refused() =>
        Assert.Contains("every channel is flat", Refusal(Changed(trial => trial with { Frames = new float[8000] })));

    [Fact]
    public void An_export_that_disagrees_with_PyTorch_is_refused()
    {
        var set = ClassSchemeModel.SetOf(Wearers.Trials, FrontEndSettings.Default, _ => { });
        using var decoder = new CovarianceDecoder(Wearers.Covariance);
        float[] scores = new float[set.Labels.Length];
        decoder.Decode(set.WindowOf(set.Examples[0]), scores);

        Assert.Equal(0, NetworkFit.RequireAgreement(decoder, set, set.Examples[..1], scores));
        Assert.All([0.1f, float.NaN], error =>
            Assert.Throws<InputException>(() =>
                NetworkFit.RequireAgreement(decoder, set, set.Examples[..1], [scores[0] + error, .. scores[1..]])
            )
        );
    }

    private static TrialList Changed(Func<Trial, Trial> change) =>
        Wearers.Trials with
        {
            Trials = [.. Wearers.Trials.Trials.Select(change)],
        };

    private static string Refusal(TrialList trials) =>
        Assert.Throws<InputException>(() => Fitter.Fit(trials, new FitOptions())).Message;

    private static void AssertRecognises(string label, Profile profile)
    {
        Decision[] settled =
        [
            .. Wearers
                .Replay(profile, Wearers.Perform(profile.Layout, (label, 4)))
                .Where(decision => decision.TimeS > 0.7),
        ];
        Assert.InRange(
            settled.Count(decision => decision.LabelIn(profile) == label),
            0.9 * settled.Length,
            settled.Length
        );
    }
}
