using ProstheticController.Clinic.Exporting;
using ProstheticController.Decoding;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Importing;

public sealed class ExportTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void NumPy_finds_the_last_repetition_held_out_and_the_same_trials_give_the_same_file()
    {
        static TrialList Renamed(TrialList list) =>
            list with
            {
                Trials =
                [
                    .. list.Trials.Select(trial =>
                        trial with
                        {
                            Label = trial.Label.Replace("hand_close", "poing_serré_👊"),
                        }
                    ),
                ],
            };
        OwnModels.Export(Renamed(OwnModels.Train), Renamed(OwnModels.Test), "onnx", _scratch["a.npz"]);
        OwnModels.Export(Renamed(OwnModels.Train), Renamed(OwnModels.Test), "onnx", _scratch["b.npz"]);
        Assert.Equal(File.ReadAllBytes(_scratch["a.npz"]), File.ReadAllBytes(_scratch["b.npz"]));

        double[] found = Child.SciPy(
            $"""
            a = np.load('{_scratch["a.npz"]}')
            print(a['version'], a['rate_hz'], a['window_ms'], a['step_ms'], *a['windows'].shape[1:])
            print(int(list(a['classes']) == ['rest', 'poing_serr\u00e9_\U0001f44a', 'wrist_flexion']))
            for split in 'train', 'held_out', 'test':
                print(*np.unique(a['repetition'][a['split'] == split]), *np.unique(a['trial'][a['split'] == split]))
            print(*a['time_s'][a['split'] == 'test'][:2])
            """
        );
        Assert.Equal(
            [1, 1000, 64, 40, 8, 64, 1, 1, 2, 1, 2, 3, 4, 5, 6, 3, 7, 8, 9, 1, 10, 11, 12, 0.304, 0.344],
            found
        );
    }

    [Fact]
    public void An_export_that_would_be_too_large_is_refused_and_leaves_the_old_file()
    {
        TrialList trials = new SimulatedWearer(Wearers.Layout).Calibrate(["rest", "hand_close"], 2);
        var export = new WindowExport(
            trials,
            new()
            {
                Decoder = DecoderKind.Onnx,
                WindowMs = 1000,
                StepMs = 4,
            }
        );
        export.AddTest(trials with { Trials = [new("rest", new float[8 * 300_000])] });
        string path = _scratch.Write("a.npz", "old");
        Assert.Contains("longer --step-ms", Assert.Throws<InputException>(() => export.Save(path, default)).Message);
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void Test_trials_with_a_label_that_was_not_taught_are_refused()
    {
        var export = new WindowExport(OwnModels.Train, new() { Decoder = DecoderKind.Onnx });
        TrialList other = OwnModels.Test with { Trials = [OwnModels.Test.Trials[1] with { Label = "hand_open" }] };
        Assert.Contains(
            "does not know 'hand_open'",
            Assert.Throws<InputException>(() => export.AddTest(other)).Message
        );
    }

    [Theory]
    [InlineData("trials.csv", "does not end in .npz")]
    [InlineData("session.npz", "would overwrite")]
    [InlineData("a.npz", "fit trains cnn itself", "--decoder", "cnn")]
    [InlineData("a.npz", "name them with --test", "--test-repetitions", "2")]
    public void Bad_usage_is_refused_before_anything_is_read(string output, string words, params string[] options) =>
        Child
            .Prosthetic(["export", _scratch.Write("session.npz", "kept"), "--out", _scratch[output], .. options])
            .RefusedWith(words);
}
