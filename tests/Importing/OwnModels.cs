using System.Text.Json.Nodes;
using ProstheticController.Clinic.Exporting;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Importing;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Importing;

/// <summary>Exports of the simulated wearer, and the models that <c>make_models.py</c> makes of them.</summary>
public sealed class OwnModels : IDisposable
{
    private static readonly string[] Labels = ["rest", "hand_close", "wrist_flexion"];

    private readonly Scratch _scratch = new();

    public OwnModels()
    {
        Export(Train, Test, "onnx", this["classes.npz"]);
        Export(InDegrees(Train), InDegrees(Test), "onnx-regression", this["targets.npz"]);
        Child.Run(Python, Repository.File("tests/Importing/make_models.py"), _scratch.Folder).Succeeded();
        Expected = JsonNode.Parse(File.ReadAllText(this["expected.json"]))!;
        ProfileFile.Save(Fitter.Fit(Train, OptionsFor("logits")), this["own.profile"]);
        Classifier = ProfileFile.Load(this["own.profile"]);
    }

    public static string Python { get; } =
        Environment.GetEnvironmentVariable("PROSTHETIC_PYTHON") ?? "/usr/bin/python3";

    public static TrialList Train { get; } = new SimulatedWearer(Wearers.Layout).Calibrate(Labels, 3);

    /// <summary>With a gap that the live step bridges.</summary>
    public static TrialList Test { get; } = WithGap(new SimulatedWearer(Wearers.Layout, seed: 1).Calibrate(Labels, 1));

    /// <summary>What NumPy makes of the exported windows.</summary>
    public JsonNode Expected { get; }

    public Profile Classifier { get; }

    public string this[string name] => _scratch[name];

    /// <summary>Targets this large are rescaled for our own networks.</summary>
    public static TrialList InDegrees(TrialList list) =>
        list with
        {
            Trials =
            [
                .. list.Trials.Select(trial =>
                    trial with
                    {
                        Targets = [.. trial.Targets.Select(target => 90 * target)],
                    }
                ),
            ],
        };

    public static void Export(TrialList train, TrialList test, string decoder, string path)
    {
        var export = new WindowExport(train, new() { Decoder = DecoderKind.Named(decoder) });
        export.AddTest(test);
        export.Save(path, default);
    }

    public FitOptions OptionsFor(string model) => new() { Model = ModelFile.Read(this[$"{model}.onnx"], default) };

    public void Dispose() => _scratch.Dispose();

    private static TrialList WithGap(TrialList list)
    {
        Array.Fill(list.Trials[1].Frames, float.NaN, 1500 * list.Layout.Channels, 20 * list.Layout.Channels);
        return list;
    }
}
