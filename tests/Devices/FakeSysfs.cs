using System.Globalization;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices;

/// <summary>Plain files that the program, in a mount namespace of its own, sees as <c>/sys/class</c>.</summary>
internal sealed class FakeSysfs(Scratch scratch)
{
    private static readonly string[] Unshare =
    [
        "unshare",
        "--mount",
        .. Environment.IsPrivilegedProcess ? [] : (string[])["--map-root-user"],
    ];

    public void AddChip(int chip, string device = "fe20c000.pwm", int channels = 2)
    {
        scratch.Write($"class/pwm/pwmchip{chip}/npwm", $"{channels}\n");
        scratch.Write($"class/pwm/pwmchip{chip}/export", "");
        scratch.Write($"class/pwm/pwmchip{chip}/unexport", "");
        File.CreateSymbolicLink(scratch[$"class/pwm/pwmchip{chip}/device"], $"../../../{device}");
        for (int channel = 0; channel < channels; channel++)
        {
            Set(chip, channel, period: 0, dutyCycle: 0, enable: 0);
        }
    }

    public void Set(int chip, int channel, long period, long dutyCycle, int enable)
    {
        scratch.Write(PathOf(chip, channel, "period"), $"{period}\n");
        scratch.Write(PathOf(chip, channel, "duty_cycle"), $"{dutyCycle}\n");
        scratch.Write(PathOf(chip, channel, "enable"), $"{enable}\n");
    }

    /// <summary>Null while the file is being rewritten.</summary>
    public long? Read(int chip, int channel, string name)
    {
        // .NET would take a lock on the file, which the kernel's own files never have.
        string text = Child.Run("cat", scratch[PathOf(chip, channel, name)]).Output;
        return long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value : null;
    }

    public Child Start(params string[] arguments)
    {
        Skip.If(Child.Run([.. Unshare, "true"]).ExitCode != 0, "this system allows no mount namespace");
        Directory.CreateDirectory(scratch["class"]);
        return new Child([
            .. Unshare,
            "sh",
            "-c",
            "mount --bind \"$0\" /sys/class && exec \"$@\"",
            scratch["class"],
            Child.Executable,
            .. arguments,
        ]);
    }

    private static string PathOf(int chip, int channel, string name) => $"class/pwm/pwmchip{chip}/pwm{channel}/{name}";
}
