using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.AbilityHand;

/// <summary>Real recordings of single fingers.</summary>
public sealed class SingleFingerTests : IDisposable
{
    /// <summary>Six repetitions of each motion to fit on, and the seventh of one to play.</summary>
    private const string Cut = """
        import sys, numpy as np
        sitting, folder, motion = np.load(sys.argv[1]), *sys.argv[2:]
        emg, cue = sitting["emg"], sitting["labels"][sitting["cue"]]
        starts = {name: np.flatnonzero((cue[1:] == name) & (cue[:-1] != name)) for name in sitting["labels"][1:]}
        def write(name, rows):
            with open(f"{folder}/{name}.csv", "w") as file:
                print(*(f"emg{c + 1}" for c in range(10)), "label", sep=",", file=file)
                for row in rows:
                    print(*emg[row], cue[row], sep=",", file=file)
        write("train", [row for own in starts.values() for row in range(own[0] - 150, own[6] - 150)])
        write("bout", range(starts[motion][6] - 250, starts[motion][7] - 150))
        """;

    private readonly Scratch _scratch = new();

    private string Profile => _scratch["me.profile"];

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public void Fit_names_NinaPros_movements()
    {
        Child
            .Prosthetic("fit", Repository.Data("files/ninapro-db1.mat"), "--rate", "100", "--out", Profile)
            .Succeeded();
        Assert.Equal(
            ["rest", "index_flexion", "index_extension", "middle_flexion"],
            ProfileFile.Load(Profile).Labels.Take(4)
        );
    }

    [SkippableTheory]
    [InlineData("index_flexion", 0)]
    [InlineData("little_flexion", 3)]
    public void A_recorded_finger_bends_that_finger_of_the_hand(string motion, int motor)
    {
        string sitting = Repository.Data("fingers/p1/sitting1.npz");
        Child.Run("/usr/bin/python3", "-c", Cut, sitting, _scratch.Folder, motion).Succeeded();
        Child.Prosthetic("fit", _scratch["train.csv"], "--rate", "100", "--out", Profile).Succeeded();

        using var hand = new TappedHand(0, 0, 0, 0, 0, 0);
        using var run = new Child([
            Child.Executable,
            "run",
            "--profile",
            Profile,
            "--source",
            $"file:{_scratch["bout.csv"]}",
            "--output",
            hand.Emulator.Output,
        ]);
        run.WaitFor("holding: the sensor");
        short[] pose = hand.Pose;
        Assert.True(
            pose[motor] > 3000 && pose.Where((_, at) => at != motor).All(other => Math.Abs(other) < pose[motor] / 4),
            string.Join(' ', pose)
        );
    }
}
