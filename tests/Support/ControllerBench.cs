using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Exercising;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The controller on a virtual clock, with the test as the wearer.</summary>
public abstract class ControllerBench : IDisposable
{
    private readonly Scratch _scratch = new();
    private int _taken;

    protected ControllerBench()
    {
        Folder = StateFolder.Open(new Config { StatePath = _scratch.Folder }, _ => { });
        var shelf = new ProfileShelf(Folder, Bench.Time);
        shelf.Start(Wearers.Covariance, "old", "sim", _ => { });
        var tunings = new TuningStore(Folder, new Config(), Bench.Time);
        tunings.Start(Wearers.Covariance, _ => { });
        Controller = new Controller(
            Bench.Loop,
            new WearerSetup(Bench.Loop, tunings, shelf),
            new WearerRecords(Folder, Bench.Time),
            new BlackBox(Folder, 0, Bench.Time),
            () => []
        );
        Bench.Loop.Feed.Connect(Wearers.Layout, "test", voltsPerUnit: null);
        Do("rest", 1);
    }

    private protected Bench Bench { get; } = new(Wearers.Covariance);

    private protected StateFolder Folder { get; }

    private protected Controller Controller { get; }

    private protected ExerciseRunner Runner => Controller.Exercises;

    protected SimulatedWearer Wearer { get; set; } = new(Wearers.Layout, seed: 7);

    public void Dispose()
    {
        Bench.Dispose();
        Folder.Dispose();
        _scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Use(Profile profile)
    {
        Controller.Use(Controller.Setup.Shelf.Add(profile, "other", "test").Id);
        Do("rest", 1);
    }

    protected void Tune(string patch) =>
        Controller.Setup.Tune((store, profile) => store.Change(MergePatch.Parse(patch), profile, "test", null));

    /// <summary>As if the wearer had made those contractions.</summary>
    private protected void Learn(WearMemory memory)
    {
        Bench.Loop.Learning!.Impose(memory);
        Do("rest", 0.1);
    }

    /// <summary>What the limb makes of each motion, after a rest.</summary>
    protected string[] Decoded(IEnumerable<string> motions) =>
        [
            .. motions.Select(motion =>
            {
                Do("rest", 1.5);
                Do(motion, 1.2);
                return Controller.Status().Motion;
            }),
        ];

    /// <summary>Makes, on each cue, the motion that the test chooses, and then waits for any fit.</summary>
    protected void Follow(Func<Prompt, string> answer)
    {
        for (string? making = null; Runner.View is { Phase: Phase.Running, Prompt: var prompt }; Play(0.1))
        {
            string wanted = answer(prompt) is var motion && prompt.Now ? motion : "rest";
            if (wanted != making)
            {
                Wearer.Cue(making = wanted);
            }
        }

        Eventually.Holds(() => Runner.View!.Phase != Phase.Fitting);

        // The fit's thread shows its result a moment before it gives the limb back.
        Runner.WhileIdle(() => { });
    }

    protected void Do(string label, double seconds)
    {
        Wearer.Cue(label);
        Play(seconds);
    }

    private void Play(double seconds)
    {
        float[] packet = new float[20 * 8];
        for (int sent = 0; sent < seconds * 50; sent++)
        {
            for (int at = 0; at < packet.Length; at += 8)
            {
                Wearer.Next(packet.AsSpan(at, 8));
            }

            Bench.Play(packet);
            CatchUp();
        }
    }

    protected void CatchUp()
    {
        foreach (Snapshot snapshot in Bench.Seen[_taken..])
        {
            Controller.Take(snapshot);
        }

        _taken = Bench.Seen.Count;
    }
}
