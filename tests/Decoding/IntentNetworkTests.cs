using System.Runtime.InteropServices;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public sealed class IntentNetworkTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(40)]
    [InlineData(16)]
    public void It_gives_what_PyTorch_gives(double stepMs)
    {
        Profile profile = Wearers.Covariance with { FrontEnd = Wearers.Covariance.FrontEnd with { StepMs = stepMs } };
        using var replay = new Replay(profile, Tuning.For(profile));
        IntentModel model = replay.Step.Intent.Model;
        (List<float> seen, List<float> given) = ([], []);
        foreach (float[] frame in Wearers.Perform(("hand_close", 0.8), ("idle", 0.8)).Chunk(8))
        {
            if (replay.Push(frame) is not null)
            {
                seen.AddRange(
                    Enumerable.Range(0, model.Evidence.Motions).SelectMany(motion => model.Evidence[motion].ToArray())
                );
                given.AddRange([.. model.Chances, .. model.Strengths]);
            }
        }

        File.WriteAllBytes(_scratch["evidence"], MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(seen)));
        double[] expected = Child.SciPy(
            $"""
            import json, sys, torch
            sys.dont_write_bytecode = True
            sys.path.insert(0, '{Repository.File("models/intent")}')
            import network
            model = network.Network({Evidence.Count})
            for name, rows in json.load(open('{Repository.File("models/intent/intent.json")}')).items():
                layer, rows = getattr(model, name), torch.tensor(rows)
                layer.weight.data, layer.bias = rows[:-1].T, torch.nn.Parameter(rows[-1])
            evidence = torch.from_numpy(np.fromfile('{_scratch[
                "evidence"
            ]}', 'f4')).view(-1, 1, {model.Evidence.Motions}, {Evidence.Count})
            log_odds, strengths = model(evidence, torch.tensor([{stepMs} / 40]).log())
            print(*torch.cat([log_odds.softmax(-1)[..., 1:], strengths], -1).flatten().tolist())
            """
        );
        Assert.InRange(expected.Max(), 0.9, 2);
        Assert.Equal(expected, given.Select(value => (double)value), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("{")]
    [InlineData("""{"reading": [[1]], "present": [], "own": [], "others": [], "output": []}""")]
    public void The_limb_still_works_when_it_cannot_be_loaded_and_the_user_is_told(string? content)
    {
        float[] frames = Wearers.Perform(("rest", 1), ("hand_open", 0.7), ("rest", 1));
        string recording = _scratch.Write(
            "a.csv",
            string.Join('\n', frames.Chunk(8).Select(frame => string.Join(',', frame)))
        );
        using var replay = new Child(
            [Child.Executable, "replay", recording, "--rate", "1000", "--profile", Config.DemoProfilePath],
            (IntentNetwork.Variable, content is null ? _scratch["absent"] : _scratch.Write("intent.json", content))
        );
        Outcome outcome = replay.Finish().Succeeded();

        Assert.Contains("a plain rule stands in", outcome.Errors);
        Assert.Equal(["rest", "hand_open"], outcome.Rows().Select(row => row["motion"]).Distinct());
        Assert.Contains(outcome.Rows(), row => row["velocity:hand"].StartsWith('-'));
        Assert.Equal("0", outcome.Rows()[^10]["velocity:hand"]);
    }
}
