using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Board;

/// <summary>Like a Pi's kernel, the emulated board keeps an output driven after its program has gone.</summary>
public sealed class ReleasedPinTests : IDisposable
{
    private const string Config = """{"source": "sim", "gpio": {"enable_pin": 22, "led_pin": 27}}""";

    private readonly EmulatedBoard _board = new();

    public void Dispose() => _board.Dispose();

    [SkippableFact]
    public void Safe_off_lowers_the_enable_pin_and_the_LED_that_a_killed_controller_left_high()
    {
        using (Child run = _board.Play(Config, ("rest", 60)))
        {
            run.WaitFor("state   active");
            Eventually.Holds(() => (_board.Level(22), _board.Level(27)) == ("1", "1"));
            run.Signal("KILL");
            run.Finish();
        }

        // A busy machine can have made it hold, and so blink.
        _board.Drive(27, "1");
        Assert.Equal("1", _board.Level(22));
        _board.Run("safe-off", Config).Succeeded();
        Assert.Equal(("0", "0"), (_board.Level(22), _board.Level(27)));
    }

    [SkippableFact]
    public void An_LED_that_a_running_controller_has_does_not_fail_safe_off()
    {
        const string LedAlone = """{"source": "sim", "gpio": {"led_pin": 27}}""";
        using Child run = _board.Play(LedAlone, ("rest", 60));
        run.WaitFor("state   active");
        Assert.Matches("LED +left as it is", _board.Run("safe-off", LedAlone).Succeeded().Output);
    }

    [SkippableFact]
    public void Doctor_asks_for_strict_gpiod_where_the_kernel_would_keep_the_enable_pin_high()
    {
        _board.Files.Write("module/pinctrl_bcm2835/parameters/persist_gpio_outputs", "Y\n");
        _board.Files.Write("module/pinctrl_rp1/parameters/persist_gpio_outputs", "Y\n");
        Assert.Matches("PROBLEM gpio .*dtparam=strict_gpiod", _board.Run("doctor", Config).Output);
        _board.Run("doctor", Config.Replace("enable_pin", "stop_pin")).Succeeded();

        _board.Files.Write("module/pinctrl_rp1/parameters/persist_gpio_outputs", "N\n");
        _board.Run("doctor", Config).Succeeded();
    }
}
