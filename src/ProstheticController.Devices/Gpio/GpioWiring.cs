using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices.Gpio;

/// <summary>The config file's <c>gpio</c> section, which works beside any output.</summary>
/// <param name="EnableOnlyWhileDriving">The enable pin also falls whenever the limb is held.</param>
public sealed record GpioWiring(
    int? Chip,
    int? EnablePin,
    bool EnableOnlyWhileDriving,
    int? StopPin,
    bool StopNormallyClosed,
    int? LedPin
)
{
    public const string Section = "gpio";

    /// <summary>A second button, for two-site control.</summary>
    internal int? SwitchPin { get; init; }

    internal int[] Pins => [.. new[] { EnablePin, StopPin, LedPin, SwitchPin }.OfType<int>()];

    public static GpioWiring Read(Settings gpio)
    {
        gpio.Allow(
            "chip",
            "enable_pin",
            "enable_only_while_driving",
            "stop_pin",
            "stop_normally_closed",
            "led_pin",
            "switch_pin"
        );
        var wiring = new GpioWiring(
            gpio.Whole("chip", 0, 255),
            GpioPins.Pin(gpio, "enable_pin"),
            gpio.Flag("enable_only_while_driving") ?? false,
            GpioPins.Pin(gpio, "stop_pin"),
            gpio.Flag("stop_normally_closed") ?? false,
            GpioPins.Pin(gpio, "led_pin")
        )
        {
            SwitchPin = GpioPins.Pin(gpio, "switch_pin"),
        };
        return wiring.Pins.Distinct().Count() == wiring.Pins.Length
            ? wiring
            : throw gpio.Error("*_pin", "uses one GPIO twice", "give each its own");
    }

    /// <summary>Drives the enable pin low. It fails while a running service has the pin.</summary>
    public void Disable() => Lower(EnablePin);

    /// <summary>Drives the LED's pin low, likewise.</summary>
    internal void Darken() => Lower(LedPin);

    private void Lower(int? pin)
    {
        using var pins = new GpioPins(Chip);
        pins.OpenOutputs(pin);
    }
}
