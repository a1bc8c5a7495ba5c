using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Devices;
using ProstheticController.Devices.Bridge;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bridge;
using ProstheticController.Tests.Release;
using ProstheticController.Tests.Support;
using Xunit.Abstractions;
using Reading = ProstheticController.Tests.Devices.Bridge.SimulatedNano.Reading;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>The real driver and the compiled firmware, with the voltages behind simulated filters.</summary>
public sealed class AnalogueLineTests(ITestOutputHelper log)
{
    private const string Hand = """{ "analogue": { "hand": { "channel": 0, "full_volts": 4.5 } } }""";

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.001, 0)]
    [InlineData(0.04, 154)]
    [InlineData(1, 250)]
    [InlineData(-2, -350)]
    [InlineData(5, 350)]
    public void The_voltage_runs_from_switch_on_to_full_speed_and_no_higher(float velocity, short dutyPermille)
    {
        const string Lines = """{ "channel": 0, "on_volts": 0.6, "full_volts": 1.4, "full_speed": 2 }""";
        WiredAnalogue hand = WiredAnalogue.Read(Limb.Hand, Settings.Parse(Lines, "test"), supplyVolts: 4);
        Assert.Equal(dutyPermille, hand.At(velocity).Value);
    }

    [Fact]
    public void Every_joint_gets_its_voltage_on_one_line_and_the_two_never_overlap_at_a_reversal()
    {
        using var nano = new SimulatedNano();
        using var joystick = new Joystick(
            nano.Address,
            """
            { "analogue": {
                "wrist": { "channel": 0 },
                "forearm": { "channel": 1, "reversed": true },
                "deviation": { "channel": 2, "full_volts": 4.5 },
                "hand": { "channel": 3, "on_volts": 1, "full_volts": 3, "full_speed": 2 } } }
            """
        );
        float[] velocities = [0.02f, 1, 3, 1];
        int[] millivolts = [520, -1500, 4500, 2000];
        foreach (int way in (int[])[1, -1, 1])
        {
            for (int joint = 0; joint < velocities.Length; joint++)
            {
                joystick.Set(joint, velocity: way * velocities[joint]);
            }

            Reading[] steady = Steady(joystick, nano, reading => way * SignedMv(reading, 2) > 4000);
            foreach ((int channel, int wantedMv) in millivolts.Index())
            {
                int[] errorsMv = [.. steady.Select(reading => (way * SignedMv(reading, channel)) - wantedMv)];
                log.WriteLine($"{way * wantedMv} mV: off by {errorsMv.Min()} to {errorsMv.Max()}");
                Assert.All(errorsMv, errorMv => Assert.InRange(errorMv, -100, 100));
            }
        }

        log.WriteLine($"on both lines at once: {nano.Latest.MostOnBothLinesMv} mV");
        Assert.InRange(nano.Latest.MostOnBothLinesMv, 0, 5);
    }

    [Fact]
    public void Lines_share_their_timers_with_motors_and_leave_a_servos_pulse_as_it_was()
    {
        // The motor is not on the lines' port, since simavr lets any write to a port overrule a timer's pin.
        using var nano = new SimulatedNano();
        using var joystick = new Joystick(
            nano.Address,
            """
            { "analogue": { "hand": { "channel": 0 }, "forearm": { "channel": 1 } },
              "motors": { "deviation": { "channel": 3 } }, "servos": { "wrist": { "channel": 2 } } }
            """
        );
        joystick.Set(Limb.Wrist, 0.25f);
        Array.ForEach([Limb.Hand, Limb.Forearm, Limb.Deviation], joint => joystick.Set(joint, velocity: -0.5f));
        Assert.All(Steady(joystick, nano, reading => reading.LinesMv[0].Open > 500), reading =>
        {
            Assert.InRange(reading.PulsesUs[2], 1249, 1251);
            Assert.InRange(reading.DutiesPermille[3], -512, -488);
            Assert.All([SignedMv(reading, 0), SignedMv(reading, 1)], levelMv => Assert.InRange(levelMv, -1100, -900));
        });
    }

    [Fact]
    public void From_the_highest_voltage_a_line_is_down_within_100_ms_of_silence_or_of_a_hang()
    {
        using var nano = new SimulatedNano();
        using var joystick = new Joystick(nano.Address, Hand);
        joystick.Set(Limb.Hand, velocity: 1);
        joystick.WriteUntil(() => nano.Latest.LinesMv[0].Close > 4400);
        Reading silent = nano.WaitFor(reading => reading.NowMs > reading.HeardAtMs + 150);
        log.WriteLine($"under 10 mV {silent.LineLiveAtMs - silent.HeardAtMs:0.0} ms after the last byte");
        Assert.InRange(silent.LineLiveAtMs - silent.HeardAtMs, 70, 100);

        joystick.WriteUntil(() => nano.Latest.LinesMv[0].Close > 4400);
        var hanging = new Thread(nano.Hang);
        hanging.Start();
        Eventually.Holds(() => Record.Exception(joystick.Write) is IOException && nano.Latest.HungAtMs > 0);
        hanging.Join();
        Reading hung = nano.WaitFor(reading => reading.NowMs > reading.HungAtMs + 150);
        log.WriteLine($"under 10 mV {hung.LineLiveAtMs - hung.HungAtMs:0.0} ms after the hang");
        Assert.InRange(hung.LineLiveAtMs - hung.HungAtMs, double.NegativeInfinity, 100);
    }

    [Fact]
    public void Released_firmware_is_refused_for_lines_before_anything_moves_and_still_drives_a_servo()
    {
        using var nano = new SimulatedNano(Released.PathOf("firmware/bridge-8ch.elf"));
        const string Remedy = "too old for analogue lines; flash it again";
        Assert.Contains(Remedy, Assert.Throws<IOException>(() => new Joystick(nano.Address, Hand)).Message);
        Assert.Contains(Remedy, Assert.Throws<IOException>(() => Examine(nano.Address, Hand)).Message);
        Assert.Equal((0, 0), (nano.Latest.LineLiveAtMs, nano.Latest.PoweredAtMs));

        using var joystick = new Joystick(nano.Address);
        joystick.Set(Limb.Hand, 0.75f);
        joystick.WriteUntil(() => nano.Latest.PulsesUs[3] is >= 1749 and <= 1751);
    }

    /// <summary>With <c>PROSTHETIC_UNDER_TEST</c>, the other controller is the released one.</summary>
    [Fact]
    public void A_controller_that_asks_for_no_lines_takes_over_from_one_that_drove_them()
    {
        using var nano = new SimulatedNano();
        using (var joystick = new Joystick(nano.Address, Hand))
        {
            joystick.Set(Limb.Hand, velocity: 1);
            joystick.WriteUntil(() => nano.Latest.LinesMv[0].Close > 4000);
        }

        Assert.Contains("has analogue lines", Examine(nano.Address, Hand)[^1].Text);
        Child.Prosthetic("safe-off", "--output", nano.Address).Succeeded();
    }

    [Fact]
    public void Safe_off_lowers_the_emulators_lines_while_they_are_being_driven()
    {
        using var bridge = new BridgeEmulator(new EmulatorOptions(new EmulatedEmg(Wearers.Layout)));
        using var joystick = new Joystick(bridge.Address, Hand);
        joystick.Set(Limb.Hand, velocity: -1);
        joystick.WriteUntil(() => $"{bridge.Outputs[0]}" == "open line at 90% of the supply");

        new BridgeKind().SafeOff(new Address(bridge.Address), null);
        Assert.Contains("safe-off", joystick.WriteUntilItFails().Message);
        Assert.Equal((BridgeState.Cut, default), (bridge.State, bridge.Outputs[0]));
    }

    [Fact]
    public void Envelopes_count_from_0_V_and_doctor_says_so_if_the_config_does_not()
    {
        int[] millivolts = [0, 20, 50, 100, 200, 400, 700, 1000];
        const string Envelopes = """{ "electrodes": "envelope" }""";
        using var nano = new SimulatedNano(millivolts);
        Assert.Contains(Examine(nano.Address, "{}"), finding => finding.IsProblem && finding.Text.Contains("envelope"));
        Assert.DoesNotContain(Examine(nano.Address, Envelopes), finding => finding.IsProblem);

        using var tap = new SensorTap(
            new BridgeKind().OpenSource(
                new Address(nano.Address),
                Settings.Parse(Envelopes, "test"),
                Wearers.Covariance
            ),
            Wearers.Covariance
        );
        Assert.All(tap.Take(1).Zip(millivolts), pair => Assert.Equal(pair.Second / 1000.0, pair.First, 0.01));
    }

    private static Finding[] Examine(string address, string section) =>
        [.. new BridgeKind().Examine(new Address(address), Settings.Parse(section, "test"), Wearers.Covariance)];

    private static int SignedMv(Reading reading, int channel) =>
        reading.LinesMv[channel].Close - reading.LinesMv[channel].Open;

    /// <summary>Ten readings from amid a stretch in which load did not keep the commands from coming.</summary>
    private static Reading[] Steady(Joystick joystick, SimulatedNano nano, Func<Reading, bool> hasBegun)
    {
        Reading[] latest = [];
        joystick.WriteUntil(() =>
            (latest = [.. nano.History.TakeLast(16)]).All(reading =>
                hasBegun(reading) && reading.NowMs < reading.HeardAtMs + 55
            )
        );
        return latest[^10..];
    }
}
