using System.Globalization;
using System.Runtime.InteropServices;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

public sealed class FitAndReplayTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Profile => _scratch["wearer.profile"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Running_a_network_leaves_no_telemetry_behind()
    {
        string home = Directory.CreateDirectory(_scratch["home"]).FullName;
        string path = _scratch.WriteRecording("emg.csv", Wearers.Perform(("rest", 0.5)), 8);

        // ONNX Runtime keeps quiet by itself where the environment looks like a build server's.
        string[] bare = ["env", "--ignore-environment", $"HOME={home}", $"DOTNET_ROOT={DotnetRoot()}"];
        Child
            .Run([.. bare, Child.Executable, "replay", path, "--profile", Config.DemoProfilePath, "--rate", "1000"])
            .Succeeded();
        Assert.Empty(Directory.GetFileSystemEntries(home));

        static string DotnetRoot() => Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
    }

    [Fact]
    public void Simulate_fit_and_replay_work_together_in_any_locale()
    {
        Child.Prosthetic("simulate", "--out", _scratch["sim"], "--repetitions", "2").Succeeded();
        Assert.Contains(
            "covariance, 11 classes",
            Child.Prosthetic("fit", _scratch["sim/trials.csv"], "--out", Profile).Succeeded().Output
        );

        using var replay = new Child(
            [Child.Executable, "replay", Recording("wrist_flexion"), "--profile", Profile, "--rate", "1000"],
            ("LC_ALL", "de_DE.UTF-8")
        );
        Outcome outcome = replay.Finish().Succeeded();
        Assert.StartsWith(
            "time_s,state,label,confidence,motion,intent:wrist,intent:forearm,intent:deviation,intent:hand,"
                + "velocity:wrist,velocity:forearm,velocity:deviation,velocity:hand,faulty,fit,interference\n0.064,active,rest,",
            outcome.Output
        );
        Dictionary<string, string> row = outcome.Rows()[14];
        Assert.Equal(
            ("0.624", "wrist_flexion", "0", ""),
            (row["time_s"], row["motion"], row["velocity:hand"], row["faulty"])
        );
        Assert.InRange(double.Parse(row["velocity:wrist"], CultureInfo.InvariantCulture), -1, -0.2);
    }

    [Fact]
    public void A_network_is_trained_exported_and_checked_by_one_command_and_repeats_from_its_seed()
    {
        string[] fit =
        [
            "fit",
            Trials("rest", "hand_close", "wrist_extension"),
            "--decoder",
            "cnn-rnn",
            "--batches",
            "80",
            "--window-ms",
            "48",
            "--seed",
            "3",
            "--out",
        ];
        Outcome outcome = Child.Prosthetic([.. fit, Profile]).Succeeded();
        Assert.All(["100 %", "ONNX Runtime and PyTorch agree"], text => Assert.Contains(text, outcome.Errors));
        Assert.Equal("wrist_extension", LastMotion("wrist_extension"));

        Child.Prosthetic([.. fit, _scratch["again.profile"]]).Succeeded();
        Assert.Equal(
            ProfileFile.Load(Profile).Network!.Onnx.ToArray(),
            ProfileFile.Load(_scratch["again.profile"]).Network!.Onnx.ToArray()
        );
    }

    [Fact]
    public void From_keeps_what_the_earlier_network_knew_under_each_label()
    {
        // Two batches teach nothing, and the labels come in another order, with a new one among them.
        string trials = Trials("hand_open", "key_grip", "wrist_extension", "rest", "wrist_flexion", "hand_close");
        Child
            .Prosthetic("fit", trials, "--from", Config.DemoProfilePath, "--batches", "2", "--out", Profile)
            .Succeeded();
        Assert.All(["hand_open", "wrist_flexion", "wrist_extension"], motion =>
            Assert.Equal(motion, LastMotion(motion))
        );
    }

    [Fact]
    public void A_full_disk_gets_one_line() =>
        Child
            .Run(
                "sh",
                "-c",
                "exec \"$@\" >/dev/full",
                "sh",
                Child.Executable,
                "replay",
                Recording("rest"),
                "--profile",
                Config.DemoProfilePath
            )
            .RefusedWith("free space");

    [Fact]
    public void A_profile_behind_a_link_is_replaced_and_the_link_kept()
    {
        File.CreateSymbolicLink(Profile, _scratch.Write("real.profile", "old"));
        Child.Prosthetic("fit", Trials("rest", "hand_open"), "--out", Profile).Succeeded();
        Assert.Equal(["rest", "hand_open"], ProfileFile.Load(_scratch["real.profile"]).Labels);
    }

    [Fact]
    public void Without_PyTorch_it_says_what_to_install()
    {
        using var fit = new Child(
            [Child.Executable, "fit", Trials("rest", "hand_open"), "--decoder", "cnn-rnn", "--out", Profile],
            ("PROSTHETIC_PYTHON", "false")
        );
        fit.Finish().RefusedWith("apt install python3-torch", "--decoder covariance");
        Assert.False(File.Exists(Profile));
    }

    [Theory]
    [InlineData("fitt", "did you mean 'fit'?")]
    [InlineData("fit {list}", "--out", "fit --help")]
    [InlineData("fit {list} --out {profile} --windows-ms 80", "did you mean '--window-ms'?")]
    [InlineData("fit {list} --out {profile} --step-ms nan", "--step-ms is 'nan'", "from 4 to 200")]
    [InlineData("fit {list} --out {profile} --mains-hz 55", "50 or 60")]
    [InlineData("fit {list} --out {profile} --decoder cnn_rnn", "did you mean 'cnn-rnn'?")]
    [InlineData("fit {list} --out {profile} --decoder cnn-rnn --from {profile}", "names a covariance profile")]
    [InlineData("fit {list} --out {list}", "would overwrite")]
    [InlineData("fit {list} --out {missing}/a.profile", "folder does not exist")]
    [InlineData("fit {missing} --out {profile}", "no such recording or trial list")]
    [InlineData("fit {list} --out {profile}", "'hand_open' has only")]
    [InlineData("replay {two} --profile {profile}", "has 2 channels", "is for 8 channels")]
    [InlineData("replay {eight} --profile {profile} --rate 500", "at 500 Hz", "at 1000 Hz")]
    [InlineData("replay {eight} --profile {profile}", "shorter than")]
    [InlineData("replay {eight} --profile {two}", "not a profile")]
    [InlineData("replay {profile} --profile {profile}", "is not text")]
    [InlineData("run --source file:{two}", "has 2 channels")]
    [InlineData("run --source file:{eight}?rate=2000", "at 2000 Hz")]
    [InlineData("run --source {eight}", "write file:")]
    [InlineData("run --source sim?sed=1", "sim?person=N&seed=N")]
    [InlineData("run --output pwn", "did you mean 'pwm'?")]
    [InlineData("run --output pwm", "has no wiring")]
    [InlineData("run --config {missing}", "no such config file")]
    public void Bad_input_gets_one_line_and_leaves_the_profile_as_it_was(string command, params string[] words)
    {
        ProfileFile.Save(Wearers.Covariance, Profile);
        byte[] before = File.ReadAllBytes(Profile);
        _scratch.WriteRecording("rest.csv", Wearers.Perform(("rest", 2)), 8);
        Dictionary<string, string> files = new()
        {
            ["{profile}"] = Profile,
            ["{missing}"] = _scratch["missing"],
            ["{two}"] = _scratch.Write("two.csv", "1,2\n"),
            ["{eight}"] = _scratch.Write("eight.csv", "1,2,3,4,5,6,7,8\n"),
            ["{list}"] = _scratch.Write(
                "list.csv",
                "file,label,rate_hz\nrest.csv,rest,1000\neight.csv,hand_open,1000\n"
            ),
        };

        Outcome outcome = Child.Prosthetic([
            .. command
                .Split(' ')
                .Select(word => files.Aggregate(word, (text, file) => text.Replace(file.Key, file.Value))),
        ]);
        outcome.RefusedWith(words);
        Assert.Equal("", outcome.Output);
        Assert.Equal(before, File.ReadAllBytes(Profile));
    }

    private string Trials(params string[] labels) =>
        TrialListWriter.Write(new SimulatedWearer(Wearers.Layout).Calibrate(labels, 2), _scratch["trials"]);

    private string Recording(string motion) =>
        _scratch.WriteRecording($"{motion}.csv", Wearers.Perform((motion, 1)), 8);

    private string LastMotion(string motion)
    {
        Outcome replay = Child
            .Prosthetic("replay", Recording(motion), "--profile", Profile, "--rate", "1000", "--unit", "mV")
            .Succeeded();
        Assert.Equal("", replay.Errors);
        return replay.Rows()[^1]["motion"];
    }
}
