using System.Globalization;

namespace ProstheticController.Devices.Pwm;

/// <summary>What <c>PwmChannel</c> does not tell about the kernel's PWM chips.</summary>
internal static class SysfsPwm
{
    private const string Root = "/sys/class/pwm";
    private const string ChipPrefix = "pwmchip";

    // A Pi 5 numbers its chips differently from kernel to kernel, and one of them drives the fan.
    private const string Pi5Header = "1f00098000.pwm";
    private const string Pi5Fan = "1f0009c000.pwm";

    /// <summary>Returns the chip's number, having made sure that it has the channel.</summary>
    public static int FindChip(int? wanted, int channel)
    {
        int[] chips = Directory.Exists(Root)
            ?
            [
                .. Directory
                    .GetDirectories(Root, $"{ChipPrefix}*")
                    .Select(path =>
                        int.Parse(Path.GetFileName(path)[ChipPrefix.Length..], CultureInfo.InvariantCulture)
                    )
                    .Order(),
            ]
            : [];
        int chip = chips
            .Where(number => wanted is null ? DeviceOf(number) != Pi5Fan : number == wanted)
            .OrderBy(number => DeviceOf(number) != Pi5Header)
            .FirstOrDefault(-1);
        if (chip < 0)
        {
            throw new InputException(
                $"{Root}: has no {(wanted is null ? "PWM chip" : $"{ChipPrefix}{wanted}")}; on a Pi, add "
                    + "dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4 to /boot/firmware/config.txt and reboot"
            );
        }

        long channels = Read($"{ChipPath(chip)}/npwm") ?? 0;
        return channel < channels
            ? chip
            : throw new InputException($"{ChipPath(chip)}: has no channel {channel}; use one from 0 to {channels - 1}");
    }

    /// <summary>The pulse that an earlier process left set, if any, and whether it is still being sent.</summary>
    public static (double? PulseUs, bool Running) Leftover(int chip, int channel) =>
        (Read($"{ChannelPath(chip, channel)}/duty_cycle") / 1000.0, Read($"{ChannelPath(chip, channel)}/enable") == 1);

    public static string ChannelPath(int chip, int channel) => $"{ChipPath(chip)}/pwm{channel}";

    private static string ChipPath(int chip) => $"{Root}/{ChipPrefix}{chip}";

    private static string? DeviceOf(int chip) => Path.GetFileName(new FileInfo($"{ChipPath(chip)}/device").LinkTarget);

    private static long? Read(string path) =>
        File.Exists(path) && long.TryParse(File.ReadAllText(path), out long value) ? value : null;
}
