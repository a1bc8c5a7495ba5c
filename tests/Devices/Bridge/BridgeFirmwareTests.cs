using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Devices;
using ProstheticController.Devices.Bridge;
using ProstheticController.Tests.Release;
using ProstheticController.Tests.Support;
using Xunit.Abstractions;
using Reading = ProstheticController.Tests.Devices.Bridge.SimulatedNano.Reading;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>The compiled firmware against the real driver. Times are simulated, so load cannot change them.</summary>
public sealed class BridgeFirmwareTests(ITestOutputHelper log)
{
    [Fact]
    public void Voltages_on_the_ADC_arrive_as_millivolts_at_the_skin_a_thousand_times_a_second()
    {
        int[] millivolts = [0, 700, 1400, 2500, 2600, 3300, 4100, 5000];
        using var nano = new SimulatedNano(millivolts);
        using var tap = new SensorTap(
            new BridgeKind().OpenSource(new Address(nano.Address), null, Wearers.Network),
            Wearers.Network
        );

        // Electrodes rest at 2.5 V and amplify 1000 times. One count is 0.005 mV.
        Assert.All(tap.Take(1000).Chunk(8), scan =>
            Assert.All(scan.Zip(millivolts), pair => Assert.Equal((pair.Second - 2500) / 1000.0, pair.First, 0.01))
        );
        Reading reading = nano.Latest;
        Assert.Equal(reading.NowMs, 4.0 * reading.Reports, tolerance: 8);
    }

    /// <summary>The datasheet gives the ADC its full accuracy from 50 to 200 kHz.</summary>
    [Theory]
    [InlineData(1, 200)]
    [InlineData(6, 200)]
    [InlineData(8, 250)]
    public void Sleep_starts_no_scan_and_the_ADC_is_no_faster_than_its_channels_need(int channels, int mostKHz)
    {
        using var nano = new SimulatedNano(Firmware.For(channels));
        using var joystick = new Joystick(nano.Address, """{ "analogue": { "hand": { "channel": 0 } } }""");
        joystick.Set(Limb.Hand, velocity: 1);
        joystick.WriteUntil(() => nano.Latest.NowMs > 1000);
        Reading reading = nano.Latest;
        Assert.Equal(reading.NowMs, 4.0 * reading.Reports, tolerance: 8);
        Assert.InRange(nano.AdcClockKHz, 50, mostKHz);
    }

    [Fact]
    public void A_servo_has_no_pulse_until_its_joint_moves_and_then_the_pulse_that_was_commanded()
    {
        using var nano = new SimulatedNano();
        using var joystick = new Joystick(nano.Address);
        double connectedAtMs = nano.Latest.NowMs;
        joystick.WriteUntil(() => nano.Latest.NowMs > connectedAtMs + 200);
        Assert.All(nano.History, reading => Assert.Equal((0, 0.0), (reading.PulsesUs.Max(), reading.PoweredAtMs)));

        joystick.Set(Limb.Hand, 0.75f);
        joystick.WriteUntil(() => nano.Latest.PulsesUs is [0, 0, 0, > 0]);
        Assert.InRange(nano.Latest.PulsesUs[3], 1749, 1751);

        (float Position, int PulseUs)[] moves = [(0, 1000), (1, 2000), (0.333f, 1333), (0.1f, 1100)];
        for (int joint = 0; joint < moves.Length; joint++)
        {
            joystick.Set(joint, moves[joint].Position);
        }

        joystick.WriteUntil(() =>
            nano.Latest.PulsesUs.Zip(moves).All(pair => Math.Abs(pair.First - pair.Second.PulseUs) <= 1)
        );
        log.WriteLine($"pulses in us: {string.Join(' ', nano.Latest.PulsesUs)}");
    }

    [Fact]
    public void Seven_servos_each_get_their_own_pulse_and_released_firmware_says_that_it_has_four()
    {
        string[] joints = ["thumb", "index", "middle", "ring", "little", "thumb_rotation", "forearm"];
        string servos = string.Join(
            ',',
            joints.Select((joint, channel) => $$""" "{{joint}}": { "channel": {{channel}} }""")
        );
        WideStick StickOn(SimulatedNano board) =>
            new(
                new BridgeKind().OpenOutput(
                    new Address(board.Address),
                    Settings.Parse($$"""{ "servos": { {{servos}} } }""", "test")
                )
            );

        using (var nano = new SimulatedNano())
        using (WideStick stick = StickOn(nano))
        {
            foreach ((int channel, string joint) in joints.Index())
            {
                stick[joint] = 0.05f + (0.1f * channel);
            }

            stick.WriteUntil(() =>
                nano
                    .Latest.PulsesUs.Concat(nano.Latest.FurtherPulsesUs[..3])
                    .Index()
                    .All(pulse => Math.Abs(pulse.Item - 1050 - (100 * pulse.Index)) <= 1)
            );
        }

        using var released = new SimulatedNano(Released.PathOf("firmware/bridge-8ch.elf", Released.Second));
        Assert.Contains("flash", Record.Exception(() => StickOn(released))!.Message);
    }

    [Fact]
    public void Each_motor_gets_its_duty_and_direction()
    {
        using var nano = new SimulatedNano();
        using var joystick = new Joystick(
            nano.Address,
            """
            { "motors": {
                "wrist": { "channel": 0 },
                "forearm": { "channel": 1, "reversed": true },
                "deviation": { "channel": 2, "full_speed": 4 },
                "hand": { "channel": 3, "max_duty": 0.3 } } }
            """
        );
        float[] velocities = [2, 0.5f, 1, -1];
        int[] duties = [900, -500, 250, -300];
        for (int joint = 0; joint < velocities.Length; joint++)
        {
            joystick.Set(joint, velocity: velocities[joint]);
        }

        // The timers have 256 steps, and the probes read whole microseconds of a 128 us period.
        joystick.WriteUntil(() =>
            nano.Latest.DutiesPermille.Zip(duties).All(pair => Math.Abs(pair.First - pair.Second) <= 12)
        );
        Assert.Equal([0, 0, 0, 0], nano.Latest.PulsesUs);
    }

    [Fact]
    public void Killing_the_service_stops_its_motor_within_150_ms_and_leaves_its_servo_held()
    {
        Reading after = Retry(KillInMidMovement, wasRunning: reading => reading.PoweredAtMs > reading.HeardAtMs + 10);

        // The last byte left before the kill, so this overstates the time if anything.
        log.WriteLine($"motor off {after.PoweredAtMs - after.HeardAtMs:0.0} ms after the last byte");
        Assert.InRange(after.PoweredAtMs - after.HeardAtMs, 95, 150);
        Assert.InRange(after.PulsesUs[1], 1000, 1499);
    }

    [Fact]
    public void When_the_firmware_hangs_its_watchdog_stops_the_motor_and_it_can_be_driven_again()
    {
        Reading after = Retry(HangInMidMovement, wasRunning: reading => reading.PoweredAtMs > reading.HungAtMs);
        log.WriteLine($"motor off {after.PoweredAtMs - after.HungAtMs:0.0} ms after the hang");
        Assert.InRange(after.PoweredAtMs - after.HungAtMs, 25, 40);
    }

    /// <summary>Under load the motor may have stopped just before the fault, which would prove nothing.</summary>
    private static Reading Retry(Func<Reading> fault, Func<Reading, bool> wasRunning) =>
        Enumerable.Range(0, 5).Select(_ => fault()).First(wasRunning);

    private static Reading HangInMidMovement()
    {
        using var nano = new SimulatedNano();
        using var joystick = new Joystick(nano.Address, """{ "motors": { "hand": { "channel": 0 } } }""");
        joystick.Set(Limb.Hand, velocity: 0.5f);
        joystick.WriteUntil(() => nano.Latest.DutiesPermille[0] == 500);

        var hanging = new Thread(nano.Hang);
        hanging.Start();
        joystick.WriteUntilItFails();
        hanging.Join();
        Reading after = nano.WaitFor(reading => reading.HungAtMs > 0 && reading.NowMs > reading.HungAtMs + 200);

        joystick.WriteUntil(() => nano.Latest.DutiesPermille[0] == 500);
        return after;
    }

    private static Reading KillInMidMovement()
    {
        using var nano = new SimulatedNano();
        using var scratch = new Scratch();
        string emg = scratch.WriteRecording(
            "emg.csv",
            [
                .. Enumerable
                    .Repeat(Wearers.Perform(("rest", 1.2), ("wrist_flexion", 0.6), ("hand_close", 1.2)), 15)
                    .SelectMany(round => round),
            ],
            8
        );
        string config = scratch.Write(
            "limb.json",
            """
            { "bridge": { "motors": { "hand": { "channel": 0 } }, "servos": { "wrist": { "channel": 1 } } },
              "tuning": { "joints": { "hand": { "gain": 0.2 } } } }
            """
        );
        using var service = new Child([
            Child.Executable,
            "run",
            "--config",
            config,
            "--source",
            $"file:{emg}",
            "--output",
            nano.Address,
        ]);
        nano.WaitFor(reading => reading.DutiesPermille[0] > 50 && reading.PulsesUs[1] > 0);
        service.Signal("KILL");
        Assert.Equal(128 + 9, service.Finish().ExitCode);
        return nano.WaitFor(reading => reading.NowMs > reading.HeardAtMs + 400);
    }
}
