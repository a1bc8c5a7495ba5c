using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.GForce;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_command_that_emulate_prints_moves_the_virtual_hand_and_doctor_finds_the_armband()
    {
        string socket = _scratch["a bus, at last"];
        using var emulate = new Child([Child.Executable, "emulate", "gforce", "--at", socket]);
        emulate.WaitFor("gforce://");
        string command = emulate.Output.Trim();
        Assert.StartsWith($"DBUS_SYSTEM_BUS_ADDRESS=unix:path={_scratch.Folder}/", command);

        using (Child doctor = Shell(command.Replace(" run ", " doctor ")))
        {
            Assert.Contains("gForcePro+(6FCE), in range", doctor.Finish().Succeeded().Output);
        }

        using (Child run = Shell(command))
        {
            run.WaitFor("motion  hand_close");
            run.WaitFor("motion  hand_open");
            run.Signal("TERM");
            Assert.Contains("Hz measured, 0 samples lost, battery 85 %", run.Finish().Succeeded().Output);
        }

        emulate.Signal("TERM");
        Assert.EndsWith("disconnected", emulate.Finish().Succeeded().Errors.Trim());
        Assert.False(Path.Exists(socket));
    }

    [Fact]
    public void The_emulator_refuses_a_signal_that_no_armband_sends() =>
        Child.Prosthetic("emulate", "gforce", "--rate", "2000").RefusedWith("8 channels at 2000 Hz", "1000 Hz");

    [Fact]
    public void The_emulator_refuses_a_place_that_is_taken_or_unusable()
    {
        string taken = _scratch.Write("taken", "precious");
        Child.Prosthetic("emulate", "gforce", "--at", taken).RefusedWith("name a path that is free");
        Child.Prosthetic("emulate", "gforce", "--at", _scratch["no/bus"]).RefusedWith("No such file", "a folder");
        Child.Prosthetic("emulate", "gforce", "--at", _scratch["büs"]).RefusedWith("ASCII");
        Assert.Equal("precious", File.ReadAllText(taken));
    }

    private static Child Shell(string command) =>
        new(["sh", "-c", $"exec env {command}"], ("PATH", $"{AppContext.BaseDirectory}:/usr/bin:/bin"));
}
