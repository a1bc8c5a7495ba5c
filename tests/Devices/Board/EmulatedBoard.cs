using System.Globalization;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Board;

/// <summary>A Pi's PWM, GPIO and I2C as plain files, which the real program sees through its real libraries.</summary>
internal sealed class EmulatedBoard : IDisposable
{
    private static readonly Lazy<string> IoctlLibrary = new(() =>
    {
        string library = Path.Combine(AppContext.BaseDirectory, "ioctl.so");
        Child
            .Run(
                "gcc",
                "-shared",
                "-fPIC",
                "-Wall",
                "-Werror",
                "-o",
                library,
                Repository.File("tests/Devices/Board/ioctl.c")
            )
            .Succeeded();
        return library;
    });

    private static readonly Lazy<string> Libgpiod2 = new(() =>
    {
        string folder = Repository.File("artifacts/libgpiod3");
        Child.Run(Repository.File("tests/Devices/Board/fetch-libgpiod3"), folder).Succeeded();
        return folder;
    });

    public EmulatedBoard() =>
        Array.ForEach(["class", "dev", "gpio", "module"], folder => Directory.CreateDirectory(Files[folder]));

    public Scratch Files { get; } = new();

    /// <summary>It has libgpiod 2 beside this machine's own, as Raspberry Pi OS Trixie does.</summary>
    public bool IsTrixie { get; init; }

    public void AddChip(int chip, string device = "fe20c000.pwm", int channels = 2)
    {
        Files.Write($"class/pwm/pwmchip{chip}/npwm", $"{channels}\n");
        Files.Write($"class/pwm/pwmchip{chip}/export", "");
        Files.Write($"class/pwm/pwmchip{chip}/unexport", "");
        File.CreateSymbolicLink(Files[$"class/pwm/pwmchip{chip}/device"], $"../../../{device}");
        for (int channel = 0; channel < channels; channel++)
        {
            Set(chip, channel, period: 0, dutyCycle: 0, enable: 0);
        }
    }

    /// <summary>Adds a USB serial adapter, with its links as udev makes them. Of two with one name, the first keeps it.</summary>
    /// <param name="name">Its place in /dev/serial/by-id.</param>
    public void PlugIn(int socket, string name, string vendor)
    {
        void Link(string path, string target)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Files[path])!);
            if (new FileInfo(Files[path]).LinkTarget is null)
            {
                File.CreateSymbolicLink(Files[path], target);
            }
        }

        string tty = $"ttyUSB{socket}";
        Files.Write($"dev/{tty}", "");
        Files.Write($"usb/1-{socket}/idVendor", $"{vendor}\n");
        Link($"class/tty/{tty}", Path.GetDirectoryName(Files.Write($"usb/1-{socket}/1.0/{tty}/tty/{tty}/dev", ""))!);
        Link(name[1..], $"../../{tty}");
        Link($"dev/serial/by-path/platform-xhci-hcd.0-usb-0:{socket}:1.0-port0", $"../../{tty}");
        Link($"dev/serial/by-path/platform-xhci-hcd.0-usbv2-0:{socket}:1.0-port0", $"../../{tty}");
    }

    public void Set(int chip, int channel, long period, long dutyCycle, int enable)
    {
        Files.Write(PathOf(chip, channel, "period"), $"{period}\n");
        Files.Write(PathOf(chip, channel, "duty_cycle"), $"{dutyCycle}\n");
        Files.Write(PathOf(chip, channel, "enable"), $"{enable}\n");
    }

    /// <summary>Null while the file is being rewritten.</summary>
    public long? Read(int chip, int channel, string name) =>
        long.TryParse(Cat(PathOf(chip, channel, name)), CultureInfo.InvariantCulture, out long value) ? value : null;

    public string Level(int pin) => Cat($"gpio/{pin}");

    /// <param name="level">"0", "1", or "x" for a line that cannot be read.</param>
    public void Drive(int pin, string level) =>
        Child.Run("sh", "-c", "printf $1 1<>\"$0\"", Files[$"gpio/{pin}"], level).Succeeded();

    /// <summary>What the program has written, by names such as "pwm0/duty_cycle" and "gpio/5".</summary>
    public (double AtS, string Name, long Value)[] Log() =>
        [
            .. Cat("log")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .Select(words =>
                    (
                        double.Parse(words[0], CultureInfo.InvariantCulture),
                        string.Join('/', words[1].Split('/')[^2..]),
                        long.Parse(words[2], CultureInfo.InvariantCulture)
                    )
                ),
        ];

    /// <summary>The kernel does not say what a disabled channel does. At worst it stays high, unless it had been low for a whole period.</summary>
    public void AssertLeftLow(double periodS)
    {
        (double AtS, string Name, long Value)[] log = Log();
        int enabled = Array.FindLastIndex(log, write => write is (_, "pwm0/enable", 1));
        int disabled = Array.FindIndex(log, enabled + 1, write => write is (_, "pwm0/enable", 0));
        (double lowAtS, _, long duty) = log[..disabled].Last(write => write.Name == "pwm0/duty_cycle");
        Assert.Equal(0, duty);
        Assert.InRange(log[disabled].AtS - lowAtS, periodS, double.MaxValue);
    }

    /// <summary>Gives the board a <c>pinctrl</c> that prints this.</summary>
    public void AddPinctrl(string output) =>
        Child.Run("chmod", "+x", Files.Write("bin/pinctrl", $"#!/bin/sh\ncat <<END\n{output}\nEND\n")).Succeeded();

    public Child Start(string verb, string config, params string[] options) =>
        new(
            [
                .. Namespaces.Unshare(),
                Repository.File("tests/Devices/Board/enter"),
                Child.Executable,
                verb,
                "--config",
                Files.Write($"{verb}.jsonc", config),
                .. options,
            ],
            ("BOARD", Files.Folder),
            ("IOCTL_LIBRARY", IoctlLibrary.Value),
            ("LD_LIBRARY_PATH", IsTrixie ? Libgpiod2.Value : ""),
            ("PATH", $"{Files["bin"]}:{Environment.GetEnvironmentVariable("PATH")}")
        );

    public Outcome Run(string verb, string config, params string[] options)
    {
        using Child child = Start(verb, config, options);
        return child.Finish();
    }

    /// <summary>Runs the demo profile on the simulated wearer's script, after which it stays holding.</summary>
    public Child Play(string config, params (string Label, double Seconds)[] script) =>
        Start(
            "run",
            config,
            "--source",
            $"file:{Files.WriteRecording("emg.csv", Wearers.Perform(script), 8)}",
            // Longer than a test waits, so that a program which ignores a signal cannot pass by running out of time.
            "--seconds",
            "600"
        );

    public void Dispose() => Files.Dispose();

    private static string PathOf(int chip, int channel, string name) => $"class/pwm/pwmchip{chip}/pwm{channel}/{name}";

    /// <summary>.NET would try to lock the file.</summary>
    private string Cat(string name) => Child.Run("cat", Files[name]).Output.TrimEnd();
}
