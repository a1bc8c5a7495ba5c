using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ProstheticController.Devices.Pwm;

/// <summary>What Raspberry Pi OS's <c>pinctrl</c> says of the pins. The kernel offers a channel whether or not it reaches one.</summary>
internal static partial class PinFunctions
{
    /// <summary>Null if there is no such program, or it cannot tell.</summary>
    public static bool? Reaches(int channel)
    {
        try
        {
            using Process pinctrl = Process.Start(
                new ProcessStartInfo("pinctrl", ["get", "12,13,18,19"])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            string said = pinctrl.StandardOutput.ReadToEnd();
            return said.Contains("GPIO12", StringComparison.Ordinal)
                ? Routed().Matches(said).Any(pin => pin.Groups[1].Value == $"{channel}")
                : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>As in "GPIO12 = PWM0_CHAN0" on a Pi 5, "PWM0_0" on a Pi 4, and "PWM0" on those before.</summary>
    [GeneratedRegex(@"= PWM(?:0_(?:CHAN)?)?([0-9])\b")]
    private static partial Regex Routed();
}
