using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices.Gpio;

/// <summary>Some lines of a GPIO chip, through libgpiod, which gives each to one user alone. A null pin is not wired.</summary>
internal sealed class GpioPins : IDisposable
{
    public const string StrictRemedy = "add dtparam=strict_gpiod to /boot/firmware/config.txt, and reboot";

    private const string Remedy = "add this user to the gpio group, and stop any other program that uses it";

    private readonly GpioController _controller;

    /// <param name="chip">Null for the chip behind the Pi's header.</param>
    public GpioPins(int? chip) => _controller = new GpioController(OpenDriver(chip));

    public static int? Pin(Settings settings, string name) => settings.Whole(name, 0, 511);

    /// <summary>Claims no line, since that would change it.</summary>
    public static void Examine(int? chip, IEnumerable<int> pins)
    {
        using var opened = new GpioPins(chip);
        Array.ForEach([.. pins], opened.RequireExists);
    }

    /// <summary>A Pi's kernel does so unless it is told not to. It has the drivers of every model, and only its own is told.</summary>
    public static bool KeepsReleasedOutputs() =>
        ((string[])["pinctrl_bcm2835", "pinctrl_rp1"])
            .Select(driver => $"/sys/module/{driver}/parameters/persist_gpio_outputs")
            .Where(File.Exists)
            .Select(path => File.ReadAllText(path).Trim())
            .Distinct()
            .ToArray()
            is ["Y"];

    /// <summary>They are low from the first instant.</summary>
    public void OpenOutputs(params ReadOnlySpan<int?> pins) =>
        Open(pins, pin => _controller.OpenPin(pin, PinMode.Output, PinValue.Low));

    /// <summary>They are pulled up, for switches to ground.</summary>
    public void OpenInputs(params ReadOnlySpan<int?> pins) =>
        Open(pins, pin => _controller.OpenPin(pin, PinMode.InputPullUp));

    public bool IsHigh(int pin) => _controller.Read(pin) == PinValue.High;

    public void Set(int? pin, bool high)
    {
        if (pin is { } wired)
        {
            _controller.Write(wired, high);
        }
    }

    public void Dispose() => _controller.Dispose();

    /// <summary>The library's own choice tries only libgpiod 1 on a Pi 5, and bypasses the kernel on a Pi 4.</summary>
    private static GpioDriver OpenDriver(int? chip)
    {
        bool second = NativeLibrary.TryLoad("libgpiod.so.3", out _);
        if (!second && !NativeLibrary.TryLoad("libgpiod.so.2", out _))
        {
            throw new InputException("GPIO needs libgpiod", "run 'sudo apt install gpiod'");
        }

        try
        {
#pragma warning disable SDGPIO0001 // The driver for libgpiod 2 is marked experimental, but there is no other.
            IList<GpioChipInfo> chips =
                chip is not null ? []
                : second ? LibGpiodV2Driver.GetAvailableChips()
                : LibGpiodDriver.GetAvailableChips();
            chip ??= chips.FirstOrDefault(info => info.Label.StartsWith("pinctrl-", StringComparison.Ordinal))?.Id ?? 0;
            return second ? new LibGpiodV2Driver(chip.Value) : new LibGpiodDriver(chip.Value);
#pragma warning restore SDGPIO0001
        }
        catch (Exception error)
        {
            throw new InputException(
                $"/dev/gpiochip{chip ?? 0}: cannot be opened",
                "check that it exists, and add this user to the gpio group",
                error
            );
        }
    }

    private void Open(ReadOnlySpan<int?> pins, Action<int> open)
    {
        foreach (int pin in pins.ToArray().OfType<int>())
        {
            RequireExists(pin);
            try
            {
                open(pin);
            }
            catch (Exception error)
            {
                throw new InputException(
                    $"GPIO {pin} cannot be used",
                    $"give it one use in the config file, {Remedy}",
                    error
                );
            }
        }
    }

    private void RequireExists(int pin)
    {
        if (pin >= _controller.PinCount)
        {
            throw new InputException(
                $"there is no GPIO {pin}",
                $"use the chip's numbers, 0 to {_controller.PinCount - 1}, not the header's"
            );
        }
    }
}
