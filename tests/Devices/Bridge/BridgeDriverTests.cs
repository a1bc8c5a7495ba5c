using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Devices;
using ProstheticController.Devices.Bridge;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bridge;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>The driver against the emulator, on a pty.</summary>
public sealed class BridgeDriverTests : IDisposable
{
    private static readonly OutputSetting HandAtThreeQuarters = new(OutputMode.Servo, 1750);

    private readonly Scratch _scratch = new();
    private EmulatedEmg _emg = new(Wearers.Layout, ["hand_close", "hand_open"]);
    private BridgeEmulator? _bridge;

    private string Address => $"bridge://{_scratch["port"]}";

    public void Dispose()
    {
        _bridge?.Dispose();
        _scratch.Dispose();
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void The_limb_rides_out_the_bridge_being_unplugged(bool asSource, bool asOutput)
    {
        BridgeEmulator bridge = PlugIn();
        using var run = new LiveRun(
            Wearers.Covariance,
            new Config { Source = asSource ? Address : "sim", Output = asOutput ? Address : "virtual" }
        );
        run.AssertRidesOutACut(bridge.Dispose, () => PlugIn());
    }

    [Fact]
    public void The_last_input_is_a_current_sensor_and_the_others_are_electrodes()
    {
        // Half of the 5 V is the sensor's zero, and 100 counts more are 0.488 V.
        _emg = new(new SensorLayout(3, 1000), [1, 2, 100]);
        PlugIn();
        var wiring = Settings.Parse(
            """{"current": {"hand": {"input": 2, "zero_volts": 2.5, "volts_per_amp": 0.976}}}""",
            "bridge"
        );
        var profile = ProstheticController.Decoding.Profiles.Profile.Blank(new(2, 1000));
        using var tap = new SensorTap(new BridgeKind().OpenSource(new(Address), wiring, profile), profile);
        Assert.Equal([1, 2, 1, 2], tap.Take(2));

        ProstheticController.Control.IActuator output = new BridgeKind().OpenOutput(new(Address), wiring);
        using var stick = new WideStick(output);
        stick.WriteUntil(() =>
            output.Feel()?.Joints[Limb.Hand]
                is { IsSound: true, CurrentA: > 0.499f and < 0.501f, ForceN: > 4.99f and < 5.01f }
        );
    }

    [Fact]
    public void The_limb_rides_out_a_broken_wire_with_its_servo_held_throughout()
    {
        BridgeEmulator bridge = PlugIn();
        using var run = new LiveRun(Wearers.Covariance, new Config { Source = Address, Output = Address });
        Eventually.Holds(() => bridge.Outputs[Limb.Hand].Mode == OutputMode.Servo);

        // The gate moves on until it notices, and is then put back to where the servo really stopped.
        run.AssertRidesOutACut(
            () => bridge.IsDeaf = bridge.IsMute = true,
            () =>
            {
                Eventually.Holds(() => bridge.State != BridgeState.Driving);
                Assert.Equal(OutputMode.Servo, bridge.Outputs[Limb.Hand].Mode);
                bridge.IsDeaf = bridge.IsMute = false;
            },
            slack: 0.25
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void With_either_wire_broken_writing_fails_and_the_servo_is_later_found_where_it_stopped(bool towardsBridge)
    {
        BridgeEmulator bridge = PlugIn();
        using Joystick joystick = MoveHand(bridge);

        (bridge.IsDeaf, bridge.IsMute) = (towardsBridge, !towardsBridge);
        joystick.WriteUntilItFails();
        Eventually.Holds(() => bridge.State == BridgeState.Locked);
        bridge.IsDeaf = bridge.IsMute = false;

        JointValues found = default;
        Eventually.Holds(() => Record.Exception(() => found = joystick.Output.Connect(JointValues.All(0.1f))) is null);
        Assert.Equal((0.1f, 0.75f), (found[Limb.Wrist], found[Limb.Hand]));
    }

    [Fact]
    public void A_new_run_takes_over_a_held_servo_by_its_own_wiring_without_moving_it()
    {
        BridgeEmulator bridge = PlugIn();
        MoveHand(bridge).Dispose();

        using var next = new Joystick(
            Address,
            """
            { "servos": {
                "hand": { "channel": 3, "min_pulse_us": 2000, "max_pulse_us": 1000 },
                "wrist": { "channel": 0, "start_position": 0.9 } } }
            """
        );
        Assert.Equal((0.9f, 0.25f), (next.Positions[Limb.Wrist], next.Positions[Limb.Hand]));
        next.WriteUntil(() => bridge.State == BridgeState.Driving);
        Assert.Equal([default, default, default, HandAtThreeQuarters], bridge.Outputs);
    }

    [Fact]
    public void A_cut_made_while_running_is_not_undone_by_reconnecting()
    {
        BridgeEmulator bridge = PlugIn();
        using Joystick joystick = MoveHand(bridge);

        new BridgeKind().SafeOff(new Address(Address), null);
        Assert.Contains("safe-off", joystick.WriteUntilItFails().Message);
        Assert.Throws<IOException>(() => joystick.Output.Connect(joystick.Positions));
        Assert.Equal(BridgeState.Cut, bridge.State);
    }

    [Fact]
    public async Task Connecting_waits_for_the_bootloader_and_sends_it_nothing()
    {
        using var bootloader = new Pty(_scratch["port"]);
        Task<IOException> connecting = Task.Run(() => Assert.Throws<IOException>(() => new Joystick(Address)));
        bootloader.Write([0x14, 0x10]);
        Assert.Equal(0, bootloader.Read(new byte[16], TimeSpan.FromSeconds(2)));
        Assert.False(connecting.IsCompleted);

        bootloader.Write(Firmware.Vector("future"));
        Assert.Contains("version 2 of the protocol, not 1; flash", (await connecting).Message);
    }

    [Fact]
    public void Two_names_for_one_port_share_one_link()
    {
        PlugIn();
        File.CreateSymbolicLink(_scratch["by-id"], "port");
        using var first = new LinkShare(_scratch["port"]);
        using (var second = new LinkShare(_scratch["by-id"]))
        {
            Assert.Same(first.Link, second.Link);
        }

        Assert.False(first.Link.HasFailed);
    }

    [Fact]
    public void A_missing_report_becomes_lost_samples_and_the_rest_keep_their_places_and_scale()
    {
        // Each scan holds its own number, and the third report of every ten is lost.
        _emg = new EmulatedEmg(
            Wearers.Layout,
            [.. Enumerable.Range(0, 40).SelectMany(scan => Enumerable.Repeat(scan / 4 == 2 ? float.NaN : scan, 8))]
        );
        PlugIn();
        using SensorTap tap = Tap("""{ "volts_per_count": 0.002 }""");

        float[] scans = [.. tap.Take(400).Chunk(8).Select(scan => scan[7]).SkipWhile(value => value != 0).Take(40)];
        Assert.Equal(Enumerable.Range(0, 40).Select(scan => scan is >= 8 and < 12 ? float.NaN : 2 * scan), scans);
        Assert.InRange(tap.Feed.Status.LostFrames, 36, long.MaxValue);
    }

    [Theory]
    [InlineData(4, 1000)]
    [InlineData(8, 500)]
    public async Task Another_layout_than_the_profiles_is_refused_with_both_named(int channels, int rateHz)
    {
        _emg = new EmulatedEmg(new SensorLayout(channels, rateHz));
        PlugIn();
        using SensorTap tap = Tap("{}");
        InputException refusal = await Assert.ThrowsAsync<InputException>(() =>
            tap.Streaming.WaitAsync(TimeSpan.FromMinutes(1))
        );
        Assert.Contains(
            $"has {channels} channels at {rateHz} Hz, but the profile is for 8 channels at 1000 Hz",
            refusal.Message
        );
    }

    [Theory]
    [InlineData("""{ "servo": {} }""", "servo is unknown")]
    [InlineData("""{ "servos": { "knee": { "channel": 0 } } }""", "servos.knee is unknown")]
    [InlineData("""{ "motors": { "hand": {} } }""", "motors.hand.channel is missing")]
    [InlineData("""{ "motors": { "hand": { "channel": 4 } } }""", "from 0 to 3")]
    [InlineData("""{ "motors": { "hand": { "channel": 0, "max_duty": 1 } } }""", "from 0 to 0.9")]
    [InlineData("""{ "servos": { "hand": { "channel": 0, "min_pulse_us": 400 } } }""", "from 500 to 2500")]
    [InlineData("""{ "servos": { "hand": { "channel": 0, "min_pulse_us": 2000 } } }""", "equals min_pulse_us")]
    [InlineData(
        """{ "servos": { "hand": { "channel": 0 } }, "motors": { "wrist": { "channel": 0 } } }""",
        "also that of hand"
    )]
    [InlineData(
        """{ "servos": { "hand": { "channel": 0 } }, "motors": { "hand": { "channel": 1 } } }""",
        "has a servo too"
    )]
    [InlineData(
        """{ "motors": { "hand": { "channel": 0 } }, "analogue": { "hand": { "channel": 1 } } }""",
        "has a motor too"
    )]
    [InlineData(
        """{ "motors": { "wrist": { "channel": 0 } }, "analogue": { "hand": { "channel": 0 } } }""",
        "also that of wrist"
    )]
    [InlineData("""{ "analogue": { "hand": { "channel": 0, "on_volts": 2 } } }""", "not above the 2 of on_volts")]
    [InlineData(
        """{ "supply_volts": 4.7, "analogue": { "hand": { "channel": 0, "full_volts": 4.5 } } }""",
        "from 0 to 4.23"
    )]
    [InlineData("""{ "electrodes": "myoware" }""", "give raw or envelope")]
    public void Wrong_wiring_is_refused(string section, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => new BridgeKind().Check(Settings.Parse(section, "test"))).Message
        );

    private BridgeEmulator PlugIn() => _bridge = new BridgeEmulator(new EmulatorOptions(_emg, _scratch["port"]));

    private SensorTap Tap(string section) =>
        new(
            new BridgeKind().OpenSource(new Address(Address), Settings.Parse(section, "test"), Wearers.Network),
            Wearers.Network
        );

    private Joystick MoveHand(BridgeEmulator bridge)
    {
        var joystick = new Joystick(Address);
        joystick.Set(Limb.Hand, 0.75f);
        joystick.WriteUntil(() => bridge.Outputs[Limb.Hand] == HandAtThreeQuarters);
        return joystick;
    }
}
