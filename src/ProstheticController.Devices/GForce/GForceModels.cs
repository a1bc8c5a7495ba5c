using ProstheticController.Devices.Bluetooth;

namespace ProstheticController.Devices.GForce;

/// <summary>Which of OYMotion's devices speak the driver's protocol.</summary>
internal static class GForceModels
{
    private const string AdvertisedService = "0000ffd0-0000-1000-8000-00805f9b34fb";

    /// <summary>Other makers advertise the same service, so it counts only until the name is known.</summary>
    public static bool IsOfTheFamily(BlueZObject device) =>
        device.Text("Name") is { } name
            ? name.StartsWith("gForce", StringComparison.Ordinal) || Objection(name) is not null
            : device.Texts("UUIDs").Contains(AdvertisedService);

    /// <param name="name">A device's name, or its model.</param>
    /// <returns>Why it cannot be used; null if it can.</returns>
    public static InputException? Objection(string? name) =>
        name?.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant() is { } plain
        && (
            plain.StartsWith("OYWW", StringComparison.Ordinal)
            || plain.StartsWith("GFORCEULTRA", StringComparison.Ordinal)
        )
            ? new(
                $"{InputException.Quote(name)} is a gForce Ultra, which has another protocol",
                "use a gForcePro+, gForceProX or gForceOct"
            )
            : null;
}
