using ProstheticController.Devices.Checking;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Devices.Bluetooth;

/// <summary>
/// Measures an armband's connection interval, which BlueZ does not tell, by the pauses between its packets. The one in
/// BlueZ's config is only a default, and gives way to any that the armband asks for.
/// </summary>
internal static class PacketSpacing
{
    /// <summary>The packets of one connection event are closer than this.</summary>
    private const double BurstMs = 4;

    /// <summary>Between the 15 ms that we ask for and the 30 ms at which Linux's default begins.</summary>
    private const double ShortMs = 25;

    /// <summary>Beyond Linux's default. One missed event then makes the data stale, and the limb holds.</summary>
    private const double TooLongMs = 60;

    /// <summary>An armband that fills its packets slowly pauses for that long, whatever the interval.</summary>
    private const double OwnPeriods = 1.25;

    public static Finding Judge(Listening heard, string deviceAddress)
    {
        double pauseMs = ContactSigns.Middling(
            heard
                .Arrivals.Zip(heard.Arrivals.Skip(1), (earlier, later) => (float)(later - earlier).TotalMilliseconds)
                .Where(gapMs => gapMs > BurstMs)
        );
        double periodMs = heard.Layout.DurationOf(heard.Frames.Length).TotalMilliseconds / Math.Max(1, heard.Packets);
        string measured = $"packets come every {pauseMs:0} ms";
        return pauseMs <= Math.Max(ShortMs, OwnPeriods * periodMs)
            ? new("bluetooth", measured)
            : new(
                "bluetooth",
                $"{measured}, which {(pauseMs > TooLongMs ? "makes the limb pause" : "delays the limb")}; "
                    + "run 'sudo prosthetic-bluetooth-interval' and restart bluetooth. If that has been done, BlueZ is using "
                    + $"the armband's own interval: forget it with 'bluetoothctl remove {deviceAddress}', and see docs/devices/gforce.md",
                IsProblem: pauseMs > TooLongMs
            );
    }
}
