using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

public sealed class RunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void With_no_options_a_simulated_wearer_drives_the_demo_network_until_Ctrl_C()
    {
        using var run = new Child([Child.Executable, "run"]);
        run.WaitFor("motion  hand_close");
        run.Signal("INT");

        string output = run.Finish().Succeeded().Output;
        Assert.All(["EMG is simulated", "cnn-rnn", "state   active", "state   stopped", "sample to output"], text =>
            Assert.Contains(text, output)
        );
        Assert.DoesNotContain("falling back", output);
        Assert.DoesNotContain('\e', output);
    }

    [Fact]
    public void In_a_terminal_it_draws_the_joints()
    {
        using var run = new Child(
            [
                "script",
                "--quiet",
                "--return",
                "--command",
                $"stty cols 100 rows 40; '{Child.Executable}' run --seconds 1",
                "/dev/null",
            ],
            ("TERM", "xterm")
        );
        string screen = run.Finish().Succeeded().Output;
        Assert.All(["simulated", "Intent", "forearm", "●", "stopped"], text => Assert.Contains(text, screen));
    }

    [Fact]
    public void A_run_names_the_simulated_wearers_fault_and_its_end()
    {
        using var run = new Child([Child.Executable, "run", "--source", "sim?fault=mains&channels=4&from=1.5&until=4"]);
        run.WaitFor("electrode 4: mains hum");
        run.WaitFor("state   degraded");
        run.WaitFor("all electrodes work");
    }

    [Fact]
    public void A_recording_is_played_to_its_end()
    {
        string path = _scratch.WriteRecording("emg.csv", Wearers.Perform(("rest", 1.5), ("wrist_flexion", 1)), 8);
        string output = Child.Prosthetic("run", "--source", $"file:{path}").Succeeded().Output;
        Assert.Contains("motion  wrist_flexion", output);
    }

    [Fact]
    public void A_recording_that_is_damaged_midway_stops_the_limb()
    {
        // Damage in the first 4000 rows, by which columns are judged, is refused before the limb starts.
        string path = _scratch.WriteRecording("emg.csv", Wearers.Perform(("rest", 4.5)), 8);
        File.AppendAllText(path, "1,2,3\n1,2,3,4,5,6,7,8\n");
        Outcome outcome = Child.Prosthetic("run", "--source", $"file:{path}");
        outcome.RefusedWith("line 4501");
        Assert.Contains("stopped", outcome.Output);
    }

    [Fact]
    public void A_network_that_cannot_be_loaded_falls_back_and_says_so()
    {
        ProfileFile.Save(
            Wearers.Network with
            {
                Network = Wearers.Network.Network! with { Onnx = "no model"u8.ToArray() },
            },
            _scratch["broken.profile"]
        );
        using var run = new Child([Child.Executable, "run", "--profile", _scratch["broken.profile"]]);
        run.WaitFor("motion  hand_close");
        Assert.Contains("falling back on the covariance decoder", run.Output);

        string path = _scratch.WriteRecording("emg.csv", Wearers.Perform(("hand_open", 1)), 8);
        Outcome replay = Child.Prosthetic("replay", path, "--profile", _scratch["broken.profile"]).Succeeded();
        Assert.Contains("falling back on the covariance decoder", replay.Errors);
        Assert.Equal("hand_open", replay.Rows()[^1]["motion"]);
    }

    [Fact]
    public void The_launcher_works_through_a_link_and_keeps_standard_output_for_results()
    {
        File.CreateSymbolicLink(_scratch["link"], Repository.File("prosthetic"));
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", Child.Run(_scratch["link"], "--version").Succeeded().Output);
        Assert.Equal("", Child.Run(_scratch["link"], "--version").Errors);
    }
}
