using ProstheticController.Service;
using ProstheticController.Signals;

namespace ProstheticController.Tests.Release;

public class ConfigTests
{
    [Fact]
    public void A_released_config_gives_its_files_devices_and_port()
    {
        Config config = Config.Load(Released.PathOf("config.jsonc"));
        Assert.Equal(
            (Released.Profile("covariance"), Released.PathOf("state")),
            (config.ProfilePath, config.StatePath)
        );
        Assert.Equal(("sim?person=0&seed=3", "virtual"), (config.Source, config.Output));
        Assert.Equal((0, 5, false), (config.Listen?.Port, config.BlackBoxMb, config.RealTime));
    }

    /// <summary>Loading checks every device's section, and refuses a setting that it does not know.</summary>
    [Fact]
    public void A_released_config_with_wiring_is_still_taken()
    {
        Config config = Config.Load(Released.PathOf("wiring.jsonc"));
        Assert.Equal((new SensorLayout(4, 200), "pwm"), (config.Layout, config.Output));
        Assert.Equal(("/dev/ttyGS0", 9600), (config.SerialPort, config.SerialBaud));
        Assert.NotNull(config.Gpio);
    }

    [Fact]
    public void A_released_config_with_envelopes_and_analogue_lines_is_still_taken()
    {
        Config config = Config.Load(Released.PathOf("wiring.jsonc", Released.Second));
        Assert.Equal((new SensorLayout(2, 1000), "bridge:///dev/ttyUSB0"), (config.Layout, config.Output));
        Assert.NotNull(config.Gpio);
    }
}
