using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Signals;

public class EnvelopeRecognitionTests
{
    [Theory]
    [InlineData(1, 200)]
    [InlineData(2, 500)]
    [InlineData(8, 2000)]
    public void Envelopes_and_raw_EMG_are_told_apart_whatever_their_offset_and_noise(int channels, int rateHz)
    {
        (var layout, var random) = (new SensorLayout(channels, rateHz), new Random(1));
        SignalKind Guess(TrialList list) => SignalGuess.Of(list.Trials.Select(trial => trial.Frames), layout);
        TrialList AsCounts(SignalKind kind, int offset) =>
            new SimulatedWearer(layout, kind)
                .Calibrate(["rest", "hand_close"], 1)
                .Changed((sample, _) => MathF.Round(offset + (1000 * sample) + random.Next(-4, 5)));

        Assert.All([0, 40, 512], offset =>
        {
            Assert.Same(SignalKind.Envelope, Guess(AsCounts(SignalKind.Envelope, offset)));
            Assert.Same(SignalKind.RawEmg, Guess(AsCounts(SignalKind.RawEmg, offset)));
        });
    }

    [Fact]
    public void Raw_EMG_on_a_drifting_offset_is_not_taken_for_an_envelope()
    {
        float[] frames = Wearers.Perform(("rest", 2), ("hand_close", 2), ("rest", 6));
        float[] drifting = [.. frames.Select((sample, at) => sample + 20 + (2f * at / frames.Length))];
        Assert.Same(SignalKind.RawEmg, SignalGuess.Of([drifting], Wearers.Layout));
    }

    [SkippableTheory]
    [InlineData("3dc/p1/train.csv")]
    [InlineData("combined/p1/train.csv")]
    public void Real_raw_EMG_is_not(string path)
    {
        TrialList list = TrialList.Read(Repository.Data(path));
        Assert.Same(SignalKind.RawEmg, SignalGuess.Of(list.Trials.Select(trial => trial.Frames), list.Layout));
    }

    [Fact]
    public void An_envelope_that_never_rises_is_called_steady()
    {
        var random = new Random(1);
        TrialList noise = Envelopes.Trials(new(1, 100)).Changed((_, _) => 300 + random.Next(12));
        Assert.Contains(
            "its level does not rise",
            Assert.Throws<InputException>(() => Fitter.Fit(noise, new())).Message
        );
    }

    [Fact]
    public void Fit_and_inspect_say_what_they_found_and_can_be_overruled()
    {
        using var scratch = new Scratch();
        Child
            .Prosthetic(
                "simulate",
                "--out",
                scratch["train"],
                "--signal",
                "envelope",
                "--channels",
                "4",
                "--rate",
                "250",
                "--repetitions",
                "2"
            )
            .Succeeded();
        string trials = scratch["train/trials.csv"];
        Outcome Fit(string name, params string[] more) =>
            Child.Prosthetic(["fit", trials, "--out", scratch[name], .. more]);

        Assert.Contains("the electrodes give envelopes", Fit("found.profile").Succeeded().Errors);
        Assert.Same(SignalKind.Envelope, ProfileFile.Load(scratch["found.profile"]).SignalKind);
        Fit("mixed.profile", "--from", scratch["found.profile"], "--signal", "raw")
            .RefusedWith("has raw EMG", "is for envelopes");
        Fit("typo.profile", "--signal", "envelop").RefusedWith("envelope");

        Assert.Contains("\"signal\":\"envelope\"", Child.Prosthetic("inspect", trials, "--json").Succeeded().Output);
        Assert.Contains("; raw EMG", Child.Prosthetic("inspect", trials, "--signal", "raw").Succeeded().Output);
    }

    [Fact]
    public void A_fit_takes_the_kind_that_it_is_told_unless_the_rate_cannot_carry_it()
    {
        TrialList rectified = new SimulatedWearer(new(4, 200))
            .Calibrate(Envelopes.Labels, 2)
            .Changed((sample, _) => Math.Abs(sample));
        Assert.Same(SignalKind.RawEmg, Fitter.Fit(rectified, new()).SignalKind);
        Assert.Same(SignalKind.Envelope, Fitter.Fit(rectified, new() { Signal = SignalKind.Envelope }).SignalKind);
        Assert.StartsWith(
            "raw EMG needs 200 Hz",
            Assert
                .Throws<InputException>(() =>
                    Fitter.Fit(Envelopes.Trials(new(2, 50)), new() { Signal = SignalKind.RawEmg })
                )
                .Message
        );
    }

    [Theory]
    [InlineData(CalibrationKind.Motions, 4, true)]
    [InlineData(CalibrationKind.Guided, 3, true)]
    [InlineData(CalibrationKind.Ramps, 2, true)]
    [InlineData(CalibrationKind.Motions, 4, false)]
    public void A_first_calibration_on_the_bridge_finds_out_and_asks_for_no_reseating(
        CalibrationKind kind,
        int channels,
        bool isEnvelope
    )
    {
        SignalKind signal = isEnvelope ? SignalKind.Envelope : SignalKind.RawEmg;
        Profile blank = new Config { Source = "bridge:///dev/ttyUSB0" }.BlankProfile(new(channels, 250));
        var routine = new CuedRoutine(
            blank,
            CalibrationPlan.For(blank, new(), kind, ["hand_close", "hand_open"], 2, 2)
        );
        Rehearsal.Run(routine, new(), new SimulatedWearer(blank.Layout, signal, seed: 5), _ =>
            Assert.Null(routine.Display.Request)
        );

        Assert.Null(routine.Problem);
        Draft draft = Draft.Fit(routine.Plan, routine.Trials, blank, new());
        Assert.Same(signal, draft.Profile!.SignalKind);
        Assert.Equal(isEnvelope, draft.Notes.Any(note => note.Contains("give envelopes")));
    }
}
