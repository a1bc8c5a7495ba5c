using System.Collections.Concurrent;
using System.Device.Pwm;
using System.Globalization;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices.Pwm;

/// <summary>One of the kernel's PWM channels, with what <see cref="PwmChannel"/> does not tell about it.</summary>
/// <param name="Chip">Null for the chip behind the Pi's header.</param>
internal sealed record PwmPort(int? Chip, int Channel)
{
    public static readonly string[] SettingNames = ["chip", "channel"];

    private const string Root = "/sys/class/pwm";
    private const string ChipPrefix = "pwmchip";
    private const double LongestPeriodMs = 1000;
    private const string Overlay =
        "on a Pi, add dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4 to /boot/firmware/config.txt and reboot";

    /// <summary>Kept until the process ends, however it ends.</summary>
    private static readonly ConcurrentDictionary<string, FileStream?> Claims = [];

    // A Pi 5 numbers its chips differently from kernel to kernel, and one of them drives the fan.
    private const string Pi5Header = "1f00098000.pwm";
    private const string Pi5Fan = "1f0009c000.pwm";

    public static IEnumerable<int> Chips =>
        (Directory.Exists(Root) ? Directory.GetDirectories(Root, $"{ChipPrefix}*") : [])
            .Select(path => int.Parse(Path.GetFileName(path)[ChipPrefix.Length..], CultureInfo.InvariantCulture))
            .Order();

    public bool IsEnabled => Read($"{Folder}/enable") == 1;

    public double? PulseUs => Read($"{Folder}/duty_cycle") / 1000.0;

    private string Folder => $"{ChipPath(FindChip())}/pwm{Channel}";

    public static PwmPort Read(Settings settings) =>
        new(
            settings.Whole("chip", 0, 255),
            settings.Whole("channel", 0, 255)
                ?? throw settings.Error("channel", "is missing", "give the PWM channel, such as 0")
        );

    public bool MayBe(PwmPort other) =>
        Channel == other.Channel && (Chip is null || other.Chip is null || Chip == other.Chip);

    /// <summary>Both values are always given: the library's defaults, 400 Hz at half duty, must never reach a motor.</summary>
    public PwmChannel Open(int frequencyHz, double duty)
    {
        PwmChannel? channel = null;
        Explained(() =>
        {
            channel = PwmChannel.Create(FindChip(), Channel, frequencyHz, duty);
            Claims.GetValueOrDefault(Folder)?.Dispose();
            Claims[Folder] = Claim();
        });
        return channel!;
    }

    /// <summary>
    /// A disabled channel's level is undefined, and may stay as it was at that instant. So the duty goes to zero first,
    /// and the period in progress is waited out. A channel that was never exported is off already.
    /// </summary>
    /// <param name="keepsPulse">Once it is off, the duty is written back, so that the next run knows where a servo was.</param>
    public void Disable(bool keepsPulse = false) =>
        Explained(() =>
        {
            if (!IsEnabled)
            {
                return;
            }

            (long dutyNs, long periodNs) = (Read($"{Folder}/duty_cycle") ?? 0, Read($"{Folder}/period") ?? 0);
            try
            {
                File.WriteAllText($"{Folder}/duty_cycle", "0");
                Thread.Sleep(1 + (int)Math.Ceiling(Math.Min(periodNs / 1e6, LongestPeriodMs)));
            }
            finally
            {
                File.WriteAllText($"{Folder}/enable", "0");
            }

            if (keepsPulse)
            {
                File.WriteAllText($"{Folder}/duty_cycle", $"{dutyNs}");
            }
        });

    /// <summary>Throws if it is known to reach no pin of a Pi's header.</summary>
    public void RequireRouted()
    {
        if (Chip is null && PinFunctions.Reaches(Channel) == false)
        {
            throw new InputException(
                $"{this} reaches no pin",
                Channel < 2 ? Overlay : $"on a Pi 5, run 'sudo pinctrl set {16 + Channel} a3' after each boot"
            );
        }
    }

    public void Examine() =>
        Explained(() =>
        {
            File.OpenHandle($"{ChipPath(FindChip())}/export", FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
                .Dispose();
            if (!Claims.ContainsKey(Folder))
            {
                Claim()?.Dispose();
            }
        });

    public override string ToString() => $"PWM channel {Channel}{(Chip is null ? "" : $" of chip {Chip}")}";

    /// <summary>
    /// The kernel lets any number of processes write a channel, so controllers lock its period among themselves.
    /// Closing any handle on that file, as opening the channel does, ends the process's lock.
    /// </summary>
    private FileStream? Claim()
    {
        if (!File.Exists($"{Folder}/period") || !OperatingSystem.IsLinux())
        {
            return null;
        }

        var period = new FileStream($"{Folder}/period", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        try
        {
            period.Lock(0, 1);
            return period;
        }
        catch (IOException error)
        {
            period.Dispose();
            throw new IOException("another controller is driving it", error);
        }
    }

    private void Explained(Action use)
    {
        try
        {
            use();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or TimeoutException)
        {
            throw new InputException(
                $"{this} cannot be used ({error.Message})",
                "add this user to the gpio group, and stop any other program that drives it",
                error
            );
        }
    }

    private int FindChip()
    {
        int chip = Chips
            .Where(number => Chip is null ? DeviceOf(number) != Pi5Fan : number == Chip)
            .OrderBy(number => DeviceOf(number) != Pi5Header)
            .FirstOrDefault(-1);
        if (chip < 0)
        {
            throw new InputException($"{Root}: has no {(Chip is null ? "PWM chip" : $"{ChipPrefix}{Chip}")}", Overlay);
        }

        long channels = Read($"{ChipPath(chip)}/npwm") ?? 0;
        return Channel < channels
            ? chip
            : throw new InputException(
                $"{ChipPath(chip)}: has no channel {Channel}",
                $"use one from 0 to {channels - 1}"
            );
    }

    private static string ChipPath(int chip) => $"{Root}/{ChipPrefix}{chip}";

    private static string? DeviceOf(int chip) => Path.GetFileName(new FileInfo($"{ChipPath(chip)}/device").LinkTarget);

    private static long? Read(string path) =>
        File.Exists(path) && long.TryParse(File.ReadAllText(path), out long value) ? value : null;
}
