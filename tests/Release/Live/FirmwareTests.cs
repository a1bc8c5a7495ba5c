using ProstheticController.Control.Movement;
using ProstheticController.Tests.Devices.Bridge;

namespace ProstheticController.Tests.Release.Live;

/// <summary>This build's driver, with the second release's firmware in simavr.</summary>
public sealed class FirmwareTests : IDisposable
{
    private readonly SimulatedNano _nano = new(Released.PathOf("firmware/bridge-8ch.elf", Released.Second));

    public void Dispose() => _nano.Dispose();

    [Fact]
    public void It_still_drives_a_servo_and_a_motor()
    {
        const string Wiring =
            """{ "servos": { "hand": { "channel": 3 } }, "motors": { "forearm": { "channel": 1 } } }""";
        using var joystick = new Joystick(_nano.Address, Wiring);
        joystick.Set(Limb.Hand, 0.75f);
        joystick.Set(Limb.Joints.IndexOf("forearm"), velocity: 0.5f);

        // The timers have 256 steps, and the probes' first reading of a duty is of part of a period.
        joystick.WriteUntil(() => _nano.Latest is { PulsesUs: [.., > 0], DutiesPermille: [_, >= 488 and <= 512, ..] });
        Assert.InRange(_nano.Latest.PulsesUs[3], 1749, 1751);
    }

    [Fact]
    public void It_still_drives_analogue_lines_and_lets_them_go_when_the_controller_falls_silent()
    {
        const string Wiring = """{ "analogue": { "hand": { "channel": 0, "full_volts": 4.5 } } }""";
        using var joystick = new Joystick(_nano.Address, Wiring);
        joystick.Set(Limb.Hand, velocity: 1);
        joystick.WriteUntil(() => _nano.Latest.LinesMv[0].Close > 4400);

        SimulatedNano.Reading silent = _nano.WaitFor(reading => reading.NowMs > reading.HeardAtMs + 150);
        Assert.InRange(silent.LineLiveAtMs - silent.HeardAtMs, 0, 100);
    }
}
