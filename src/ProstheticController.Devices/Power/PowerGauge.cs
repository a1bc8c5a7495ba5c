using System.Globalization;

namespace ProstheticController.Devices.Power;

/// <param name="Percent">Null if the board has no battery that tells.</param>
/// <param name="IsUnderVoltage">A Pi's supply has dipped within the last two seconds.</param>
/// <param name="Problem">Why the configured gauge cannot be read.</param>
internal readonly record struct PowerReading(
    int? Percent,
    bool IsCharging = false,
    bool IsUnderVoltage = false,
    string? Problem = null
);

/// <summary>Reads the board's own battery and supply. Any file may be missing, or come and go.</summary>
/// <param name="classes">Where Linux lists its devices by class.</param>
internal sealed class PowerGauge(PowerWiring wiring, string classes = "/sys/class") : IDisposable
{
    private const int StateOfCharge = 0x04;
    private const int CountsPerPercent = 256;

    private readonly I2cChip? _chip = wiring.GaugeBus is { } bus ? new("MAX17040", bus, 0x36) : null;

    /// <summary>The gauge's lowest count while the battery drains, and its highest while it charges.</summary>
    private (int Count, bool IsCharging)? _turn;

    public PowerReading Read()
    {
        // One with the scope of a device is a mouse's, or the like. The fullest keeps the board going.
        PowerReading reading = Devices("power_supply")
            .Where(supply =>
                Text(supply, "type") == "Battery" && Text(supply, "scope") != "Device" && Text(supply, "present") != "0"
            )
            .Select(supply => new PowerReading(PercentIn(supply), Text(supply, "status") == "Charging"))
            .DefaultIfEmpty()
            .MaxBy(each => each.Percent ?? -1);
        try
        {
            // Where the kernel has a driver for the gauge, it is among the supplies, and the bus refuses us.
            reading = _chip is null || reading.Percent is not null ? reading : FromGauge(_chip.ReadWord(StateOfCharge));
        }
        catch (Exception error)
        {
            reading = reading with { Problem = error.Message };
        }

        return reading with
        {
            IsUnderVoltage = Devices("hwmon")
                .Any(each => Text(each, "name") == "rpi_volt" && Text(each, "in0_lcrit_alarm") == "1"),
        };
    }

    public void Dispose() => _chip?.Dispose();

    /// <summary>A MAX17040 does not tell of a charger, so a charge that rises stands for one.</summary>
    private PowerReading FromGauge(int count)
    {
        (int turn, bool isCharging) = _turn ?? (count, false);
        int back = isCharging ? turn - count : count - turn;
        _turn = back > CountsPerPercent / 2 ? (count, !isCharging) : (back < 0 ? count : turn, isCharging);
        return new(Math.Min(100, count / CountsPerPercent), _turn.Value.IsCharging);
    }

    private static int? PercentIn(string supply) =>
        int.TryParse(Text(supply, "capacity"), CultureInfo.InvariantCulture, out int percent) && percent >= 0
            ? Math.Min(100, percent)
            : null;

    private static string? Text(string device, string attribute)
    {
        (string path, string? text) = (Path.Combine(device, attribute), null);
        BestEffort.Run(() => text = File.Exists(path) ? File.ReadAllText(path).Trim() : null);
        return text;
    }

    private string[] Devices(string kind)
    {
        (string path, string[] devices) = (Path.Combine(classes, kind), []);
        BestEffort.Run(() => devices = Directory.Exists(path) ? Directory.GetDirectories(path) : []);
        return devices;
    }
}
