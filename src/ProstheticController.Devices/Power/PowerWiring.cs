using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices.Power;

/// <summary>The config file's <c>power</c> section.</summary>
/// <param name="GaugeBus">That of a MAX17040; null to go by Linux's power supplies.</param>
/// <param name="ShutsDown">The controller ends when the battery is empty.</param>
internal sealed record PowerWiring(int? GaugeBus, int LowPercent, int EmptyPercent, bool ShutsDown)
{
    public const string Section = "power";

    /// <summary>Without a section it only warns, since the battery may be a laptop's.</summary>
    /// <exception cref="InputException">Anything in the section is wrong.</exception>
    public static PowerWiring Read(Settings? section)
    {
        section?.Allow("max17040", "low_percent", "empty_percent", "shuts_down");
        (int low, int empty) = (
            section?.Whole("low_percent", 1, 90) ?? 20,
            section?.Whole("empty_percent", 1, 50) ?? 7
        );
        return empty < low
            ? new(
                section?.Section("max17040")?.Allow("bus") is { } gauge ? I2cChip.BusIn(gauge) : null,
                low,
                empty,
                section?.Flag("shuts_down") ?? section is not null
            )
            : throw section!.Error(
                "empty_percent",
                $"is {empty}, and not below low_percent",
                $"make low_percent more than {empty}, or this less than {low}"
            );
    }
}
