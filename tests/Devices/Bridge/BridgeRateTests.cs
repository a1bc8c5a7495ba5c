using ProstheticController.Control.Movement;
using ProstheticController.Service;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bridge;
using ProstheticController.Tests.Release;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>A bridge's scans are its clock, and it states a rate that it cannot check.</summary>
public sealed class BridgeRateTests
{
    private const string BothRates = @"sends \d+ Hz where 1000 Hz is expected; .*flash it again";

    private static string ReleasedFirmware => Released.PathOf("firmware/bridge-8ch.elf");

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void At_a_wrong_rate_the_limb_holds_and_both_rates_are_named(double speed)
    {
        using var bridge = new BridgeEmulator(new(new EmulatedEmg(Wearers.Layout, ["rest"]) { Speed = speed }));
        using var run = new LiveRun(Wearers.Covariance, new Config { Source = bridge.Address });
        Eventually.Holds(() => run.Loop.SensorStatus.Problem is not null);
        Assert.Matches(BothRates, run.Loop.SensorStatus.Problem);

        (TimeSpan until, long frames) = (run.Loop.Feed.Now + TimeSpan.FromSeconds(1.5), run.Loop.Feed.Frames);
        Assert.False(run.WaitFor(_ => run.Loop.Feed.Now > until).IsDriving);
        Assert.Equal(frames, run.Loop.Feed.Frames);
    }

    [Theory]
    [InlineData("--source")]
    [InlineData("--output")]
    public void Doctor_asks_for_released_firmware_to_be_flashed_again(string role)
    {
        using var nano = new SimulatedNano(ReleasedFirmware);
        Assert.Matches($"PROBLEM bridge .*{BothRates}", Child.Prosthetic("doctor", role, nano.Address).Output);
    }

    [Fact]
    public void As_an_output_alone_released_firmware_still_drives_and_the_status_asks_for_it_to_be_flashed()
    {
        using var nano = new SimulatedNano(ReleasedFirmware);
        using var joystick = new Joystick(nano.Address);
        joystick.Set(Limb.Hand, 0.75f);
        joystick.WriteUntil(() => joystick.Output.Notice is not null && nano.Latest.PulsesUs[3] is >= 1749 and <= 1751);
        Assert.Matches(BothRates, joystick.Output.Notice);
    }
}
