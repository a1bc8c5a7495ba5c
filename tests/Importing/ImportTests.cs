using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Importing;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Importing;

public sealed class ImportTests(OwnModels models) : IClassFixture<OwnModels>
{
    [Theory]
    [InlineData("logits", "logits")]
    [InlineData("probabilities", "probabilities")]
    [InlineData("certain", "probabilities")]
    [InlineData("log-of-zero", "logits")]
    [InlineData("batch-of-32", "logits")]
    [InlineData("all-open", "logits")]
    [InlineData("time-first", "logits")]
    [InlineData("image", "logits")]
    [InlineData("flattened", "logits")]
    [InlineData("no-batch", "logits")]
    [InlineData("named-state", "logits")]
    [InlineData("several-outputs", "logits")]
    public void However_it_was_exported_the_live_step_gives_NumPys_label_for_every_test_window(
        string model,
        string gives
    )
    {
        List<string> notes = [];
        Profile profile = Reloaded(
            Fitter.Fit(OwnModels.Train, models.OptionsFor(model) with { IsForReview = true, Note = notes.Add })
        );
        Assert.Equal(
            models.Expected["labels"]!.AsArray().Select(label => (int)label!),
            OwnModels
                .Test.Trials.SelectMany(trial => Wearers.Replay(profile, trial.Frames))
                .Where(decision => decision.TimeS > ReplayedTrial.SettleS)
                .Select(decision => decision.Verdict!.Value.Label)
        );
        Assert.Equal((double)models.Expected["held_out"]!, profile.Network!.Calibration.HeldOutAccuracy, 6);
        Assert.Contains(notes, note => note.EndsWith($"taken as {gives}", StringComparison.Ordinal));
    }

    [Fact]
    public void A_regressor_gives_targets_in_their_own_unit_and_scores_NumPys_R2()
    {
        FitOptions options = models.OptionsFor("regressor") with { Decoder = DecoderKind.Named("onnx-regression") };
        Profile profile = Reloaded(Fitter.Fit(OwnModels.InDegrees(OwnModels.Train), options));
        double found = Evaluation.Of(OwnModels.InDegrees(OwnModels.Test), profile).Regression!.R2;
        Assert.Equal((double)models.Expected["r2"]!, found, 1e-5);
        Assert.InRange(found, 0.5, 1);
        Steer(profile, Tuning.For(profile), Wearers.Perform(("hand_close", 1)));
    }

    [Theory]
    [InlineData("other-window", "should take [batch, 8, 64]", "'input.1' [any, 8, 200]")]
    [InlineData("other-channels", "fails on a window of [1, 8, 64]", "options that export had")]
    [InlineData(
        "other-classes",
        "should give [batch, 3], one for each of rest, hand_close, wrist_flexion",
        "'y' [1, 2]"
    )]
    [InlineData("two-inputs", "should take one tensor", "'emg' [1, 8, 64] and 'hidden' [1, 16]")]
    [InlineData("doubles", "32-bit floats", "'emg' of Double")]
    [InlineData("label-only", "should give a tensor of 32-bit floats", "'label' of Int64")]
    [InlineData("diverged", "gives NaN", "converged")]
    [InlineData("random", "different answers", "eval()")]
    [InlineData("outside-weights", "keeps its weights in another file", "as one file")]
    [InlineData("slow", "ms for a window here, and a step is 4 ms", "smaller model")]
    public void A_model_that_will_not_do_is_refused_with_what_was_expected_and_found(
        string model,
        string expected,
        string found
    )
    {
        FitOptions options = models.OptionsFor(model) with { StepMs = model == "slow" ? 4 : null };
        string message = Assert.Throws<InputException>(() => Fitter.Fit(OwnModels.Train, options)).Message;
        Assert.All([$"{model}.onnx", expected, found], words => Assert.Contains(words, message));
    }

    [Fact]
    public void Options_that_contradict_a_model_of_ones_own_are_refused()
    {
        FitOptions own = models.OptionsFor("logits");
        (FitOptions Options, string Words)[] cases =
        [
            (new() { Decoder = DecoderKind.Onnx }, "name it with --model"),
            (new() { From = models.Classifier }, "fitted afresh"),
            (own with { Decoder = DecoderKind.Covariance }, "does not go with the covariance decoder"),
            (own with { From = models.Classifier }, "trained already"),
            (
                own with
                {
                    Model = new ModelFile("model.pt", "PK, a checkpoint"u8.ToArray()),
                },
                "model.pt: does not load as an ONNX model"
            ),
        ];
        Assert.All(cases, each =>
            Assert.Contains(
                each.Words,
                Assert.Throws<InputException>(() => Fitter.Fit(OwnModels.Train, each.Options)).Message
            )
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Substitution.Refit)]
    [InlineData(Substitution.Virtual)]
    public void It_closes_the_hand_and_allocates_nothing_also_when_an_electrode_fails(Substitution? way)
    {
        float[] frames = Wearers.Perform(("rest", 1), ("hand_close", 2.5));
        for (int at = (300 * 8) + 5; way is not null && at < frames.Length; at += 8)
        {
            frames[at] = 0;
        }

        Decision last = Steer(
            models.Classifier,
            Tuning.For(models.Classifier) with
            {
                Substitution = way ?? Substitution.Refit,
            },
            frames
        );
        Assert.Equal(way is null ? [] : [5], last.Faults.Failed.ToArray());
        Assert.InRange(last.Command.Positions[Limb.Hand], 0.65, 1);
        Assert.InRange(last.Command.Positions[Limb.Wrist], 0.4, 0.6);
        Assert.NotNull(models.Classifier.Use?.Output);
    }

    [Fact]
    public void The_closed_form_takes_over_from_a_model_that_fails()
    {
        Profile broken = models.Classifier with
        {
            Network = models.Classifier.Network! with { Onnx = File.ReadAllBytes(models["diverged.onnx"]) },
        };
        Decision last = Wearers.Replay(broken, Wearers.Perform(("hand_close", 1.5)))[^1];
        Assert.Equal((Fallback.InferenceFailed, "hand_close"), (last.Fallback, last.LabelIn(broken)));
    }

    [Theory]
    [InlineData(1L << 40, 1L << 40)]
    [InlineData(2, 1)]
    [InlineData(-1, -1)]
    public void A_profile_whose_shapes_do_not_fit_is_unsound(long batchIn, long batchOut)
    {
        NetworkModel network = models.Classifier.Network!;
        ModelBinding binding = network.Binding! with { InputShape = [batchIn, 8, 64], OutputShape = [batchOut, 3] };
        Assert.Throws<InvalidDataException>(() =>
            ProfileCheck.Validate(models.Classifier with { Network = network with { Binding = binding } })
        );
    }

    [Fact]
    public void A_calibration_says_that_it_leaves_the_model_behind()
    {
        Profile own = models.Classifier;
        var plan = CalibrationPlan.For(own, new(), repetitions: 2, holdS: 2);
        TrialList trials = Rehearsal.Run(new CuedRoutine(own, plan), new(), new(Wearers.Layout, seed: 5)).Trials;
        var draft = Draft.Fit(plan, trials, own, new());
        Assert.Equal("covariance", draft.Profile!.Decoder);
        Assert.Contains("the new profile has no network, as the one in use has", draft.Notes);
    }

    [Fact]
    public void A_running_controller_takes_it_as_an_upload_and_refuses_a_check_in_in_plain_words()
    {
        using var served = new Served(models["state"]);
        string id = (string)served.Ask("POST /api/profiles", File.ReadAllBytes(models["own.profile"])).Json["id"]!;
        Assert.Equal(ProfileFile.IdOf(models.Classifier), id);
        Assert.Equal(System.Net.HttpStatusCode.OK, served.Ask($"POST /api/profiles/{id}/use").Status);
        Eventually.Holds(() =>
            served.Status is var now && ((string?)now["profile_id"], (string?)now["label"]) == (id, "rest")
        );
        Assert.Empty(served.Status["notices"]!.AsArray());
        served
            .Client("calibrate", "--check-in")
            .RefusedWith("this onnx profile cannot be adapted", "calibrate instead");
    }

    private static Profile Reloaded(Profile profile)
    {
        using var file = new MemoryStream();
        ProfileFile.Write(profile, file);
        return ProfileFile.Read(file, "own.profile");
    }

    /// <summary>Returns the last decision, having checked that the model made them all without allocating.</summary>
    private static Decision Steer(Profile profile, Tuning tuning, float[] signal)
    {
        Replay.WarmUp(profile, tuning);
        using var replay = new Replay(profile, tuning);
        float[][] frames = [.. signal.Chunk(profile.Layout.Channels)];
        Decision last = default;
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (float[] frame in frames)
        {
            last = replay.Push(frame) ?? last;
        }

        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.Equal((0, Fallback.None), (allocated, replay.Step.Fallback));
        return last;
    }
}
