using ProstheticController.Devices.Bridge;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bridge;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>The bridge as a user meets it, through the real executable.</summary>
public sealed class BridgeVerbTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Address => $"bridge://{_scratch["port"]}";

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_command_that_emulate_prints_moves_the_hand_with_the_demo_profile()
    {
        using var emulate = new Child([
            "sh",
            "-c",
            """exec "$0" emulate bridge --at "$1" 2>&1""",
            Child.Executable,
            _scratch["wearer's port"],
        ]);
        emulate.WaitFor("prosthetic run");
        string command = emulate
            .Output.Split('\n')
            .Single(line => line.StartsWith("prosthetic run", StringComparison.Ordinal));

        using var run = new Child(["/bin/sh", "-c", $"exec {command}"], ("PATH", AppContext.BaseDirectory));
        run.WaitFor("motion  ");
        emulate.WaitFor("servo at");
        run.Signal("TERM");
        Assert.Contains("state   stopped", run.Finish().Succeeded().Output);
    }

    [Fact]
    public void Doctor_leaves_a_held_servo_alone_and_safe_off_cuts_it()
    {
        using BridgeEmulator bridge = PlugIn(Wearers.Layout);
        using (var joystick = new Joystick(Address))
        {
            joystick.Set(joint: 0, 0.2f);
            joystick.WriteUntil(() => bridge.Outputs[0].Value == 1200);
        }

        string example = Repository.File("examples/bridge.jsonc");
        Outcome doctor = Child.Prosthetic("doctor", "--config", example, "--source", Address, "--output", Address);
        Assert.Contains("8 channels at 1000 Hz; outputs: servo at 1200 us, off, off, off", doctor.Succeeded().Output);
        Assert.Equal((BridgeState.Locked, 1200), (bridge.State, bridge.Outputs[0].Value));

        Child.Prosthetic("safe-off", "--output", Address).Succeeded();
        Assert.All(bridge.Outputs, output => Assert.Equal(OutputMode.Off, output.Mode));
    }

    [Fact]
    public void Doctor_names_both_layouts_when_the_profile_does_not_fit()
    {
        using BridgeEmulator bridge = PlugIn(new SensorLayout(4, 1000));
        AssertProblem("doctor", "--source", "4 channels at 1000 Hz, but the profile is for 8 channels at 1000 Hz; fit");
    }

    [Fact]
    public void Doctor_says_how_to_flash_a_board_that_is_silent()
    {
        using var silent = new Pty(_scratch["port"]);
        AssertProblem("doctor", "--output", "make -C firmware-bridge flash");
    }

    [Fact]
    public void Every_verb_says_when_the_port_is_missing()
    {
        AssertProblem("doctor", "--source", "plug the device in");
        AssertProblem("safe-off", "--output", "plug the device in");
        Child.Prosthetic("run", "--output", Address).RefusedWith("no such port");
        Child.Prosthetic("run", "--output", "bridge").RefusedWith("bridge:///dev/PORT");
    }

    [Fact]
    public void Emulate_refuses_more_channels_than_a_bridge_has() =>
        Child.Prosthetic("emulate", "bridge", "--channels", "9").RefusedWith("9 channels", "up to 8");

    private BridgeEmulator PlugIn(SensorLayout layout) =>
        new(new EmulatorOptions(new EmulatedEmg(layout), _scratch["port"]));

    private void AssertProblem(string verb, string option, string words)
    {
        Outcome outcome = Child.Prosthetic(verb, option, Address);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains(outcome.Output.Split('\n'), line =>
            line.StartsWith("PROBLEM bridge", StringComparison.Ordinal) && line.Contains(words)
        );
    }
}
