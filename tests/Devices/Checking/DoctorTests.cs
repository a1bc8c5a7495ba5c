using System.Text.RegularExpressions;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bluetooth;
using ProstheticController.Simulation.Emulators.Bridge;
using ProstheticController.Simulation.Emulators.GForce;
using ProstheticController.Simulation.Emulators.Myo;
using ProstheticController.Simulation.Emulators.SerialText;
using ProstheticController.Simulation.Emulators.Trigno;
using ProstheticController.Tests.Devices.GForce;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Checking;

/// <summary>The real program listens to each emulated sensor.</summary>
public sealed class DoctorTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>Levels are in the device's own unit. The rail is as noisy as the rest, unless it is the converter's own.</summary>
    [Theory]
    [InlineData("gforce", 500, 120, 1, 300, "3")]
    [InlineData("gforce", 500, 120, 1, -50, "1,2,3,4,5,6,7,8")]
    [InlineData("myo", 200, 0, 1, 126, "8")]
    [InlineData("trigno", 2000, 0, 1e-5, -0.011, "2")]
    [InlineData("bridge", 1000, 0, 1, 500, "5")]
    [InlineData("bridge", 1000, 0, 1, 600, "1,2,3,4,5,6,7,8")]
    [InlineData("envelopes", 1000, -510, 1, 600, "1")]
    [InlineData("envelopes", 1000, -510, 1, 160, "1,2,3,4,5,6,7,8")]
    [InlineData("serial", 500, 512, 1, 1022, "4")]
    [InlineData("serial", 100, 10, 0, 1023, "1,2,3,4,5,6,7,8")]
    public void Electrodes_that_are_stuck_at_a_rail_are_named(
        string device,
        int rateHz,
        double rest,
        double noise,
        double rail,
        string stuck
    )
    {
        ChannelSet channels = ChannelSet.Parse(stuck, 8);
        Outcome doctor = Examine(device, Steady(rateHz, noise, channel => channels.Contains(channel) ? rail : rest));
        Assert.Matches($"PROBLEM signal +electrodes? {stuck.Replace(",", ", ")}: stuck", doctor.Output);
        Assert.Equal(1, doctor.ExitCode);
    }

    [Theory]
    [InlineData("gforce", 500, 120, 1)]
    [InlineData("myo", 200, 0, 1)]
    [InlineData("trigno", 2000, 0, 1e-5)]
    [InlineData("bridge", 1000, 0, 1)]
    [InlineData("envelopes", 1000, -512, 0)]
    [InlineData("serial", 500, 512, 1)]
    public void A_sensor_at_rest_is_heard_and_passes(string device, int rateHz, double rest, double noise)
    {
        Outcome doctor = Examine(device, Steady(rateHz, noise, _ => rest));
        Assert.DoesNotContain("PROBLEM", doctor.Output);
        Assert.Matches($"signal +8 channels at {rateHz} Hz", doctor.Succeeded().Output);
    }

    [Fact]
    public void An_electrode_that_run_would_do_without_is_named() =>
        Assert.Matches(
            "PROBLEM signal +electrode 3: mains hum",
            Child.Prosthetic("doctor", "--source", "sim?fault=mains&channels=3&from=0").Output
        );

    [Fact]
    public void A_layout_that_run_refuses_is_a_problem_in_the_same_words()
    {
        using var armband = new GForceEmulator(new(new EmulatedEmg(Wearers.Layout)));
        const string Cause = "refuses to send 8 bits at 500 Hz";
        Beside(armband, "run", "--layout", "8@500", "--listen", "127.0.0.1:0").RefusedWith(Cause);
        Assert.Matches($"PROBLEM .*{Cause}", Beside(armband, "doctor", "--layout", "8@500").Output);
    }

    [Theory]
    [InlineData("gforce", 8, 1000)]
    [InlineData("bridge", 3, 1000)]
    [InlineData("trigno", 10, 2000)]
    public void Setup_takes_the_layout_from_the_sensor_and_writes_a_config_that_runs(
        string device,
        int channels,
        int rateHz
    )
    {
        using IEmulator sensor = Emulate(device, new EmulatedEmg(new(channels, rateHz)));
        string[] own = ["--config", _scratch["limb.jsonc"], "--state", _scratch["state"], "--listen", "127.0.0.1:0"];
        Outcome setup = Beside(sensor, "setup", [.. own, "--limb", "virtual", "--yes"]);
        Assert.True(setup.ExitCode == 0, setup.Output + setup.Errors);
        Assert.Contains($"\"{channels}@", File.ReadAllText(_scratch["limb.jsonc"]));
        Assert.Contains("Hz measured", Beside(sensor, "run", [.. own, "--seconds", "6"]).Succeeded().Output);
    }

    [Theory]
    [InlineData(10, "\n +bluetooth +packets come every \\d+ ms\n")]
    [InlineData(45, "\n +bluetooth +packets come every [45]\\d ms, .*prosthetic-bluetooth-interval")]
    [InlineData(80, "PROBLEM bluetooth +packets come every [89]\\d ms, .*bluetoothctl remove C0:FF:EE:00:00:02")]
    public void The_interval_that_an_armband_asks_for_is_measured(int intervalMs, string finding)
    {
        var armband = new EmulatedArmband(
            Room.Ours,
            new(new EmulatedEmg(Wearers.Layout)),
            new() { AskedInterval = TimeSpan.FromMilliseconds(intervalMs) }
        );
        using var radio = new EmulatedRadio(null, armband, $"--source gforce://{Room.Ours}");
        Assert.Matches(finding, Beside(radio, "doctor").Output);
    }

    [Theory]
    [InlineData("doctor")]
    [InlineData("setup --limb virtual --yes --listen 127.0.0.1:0 --config limb.jsonc --state state")]
    public void An_armband_that_is_in_use_is_left_connected(string command)
    {
        using var room = new Room(new EmulatedEmg(Wearers.Layout));
        using SensorTap tap = room.Tap(Wearers.Network);
        tap.Take(16);
        using var child = new Child(
            [
                .. (string[])["env", "-C", _scratch.Folder, Child.Executable],
                .. command.Split(' '),
                .. (string[])["--source", $"gforce://{Room.Ours}"],
            ],
            ("DBUS_SYSTEM_BUS_ADDRESS", room.Bus.Address)
        );
        Assert.Matches("signal +not checked, since the sensor is in use", child.Finish().Succeeded().Output);
        Assert.DoesNotContain(room.News, news => news.EndsWith("disconnected", StringComparison.Ordinal));
    }

    private static EmulatedEmg Steady(int rateHz, double noise, Func<int, double> levelOf)
    {
        var random = new Random(1);
        return new(
            new(8, rateHz),
            [.. Enumerable.Range(0, 8 * rateHz).Select(at => (float)(levelOf(at % 8) + (noise * random.Next(-1, 2))))]
        );
    }

    private static IEmulator Emulate(string device, EmulatedEmg emg) =>
        device switch
        {
            "gforce" => new GForceEmulator(new(emg)),
            "myo" => EmulatedMyo.Serve(new(emg)),
            "trigno" => new TrignoEmulator(new(emg)),
            "serial" => new SerialEmulator(new(emg)),
            _ => new BridgeEmulator(new(emg)),
        };

    /// <summary>Runs a verb with the source, and on the bus, that an emulator's command names.</summary>
    private static Outcome Beside(IEmulator sensor, string verb, params string[] options)
    {
        Match command = Regex.Match(sensor.RunCommand, @"^(\S*) ?prosthetic run --source '?([^' ]+)");
        return Child.Run([
            "env",
            .. command.Groups[1].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            .. (string[])[Child.Executable, verb, "--source", command.Groups[2].Value],
            .. options,
        ]);
    }

    private Outcome Examine(string device, EmulatedEmg emg)
    {
        using IEmulator sensor = Emulate(device, emg);
        string config = device == "envelopes" ? """{ "bridge": { "electrodes": "envelope" } }""" : "{}";
        string[] layout = device == "serial" ? [] : ["--layout", $"8@{emg.Layout.RateHz}"];
        return Beside(sensor, "doctor", ["--config", _scratch.Write("limb.jsonc", config), .. layout]);
    }
}
