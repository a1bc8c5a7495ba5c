using ProstheticController.Devices.GForce.Bluetooth;

namespace ProstheticController.Devices.GForce;

/// <summary>What <c>doctor</c> finds out about Bluetooth and the armbands in range. It connects to none of them.</summary>
internal static class GForceSurvey
{
    private const string AdvertisedService = "0000ffd0-0000-1000-8000-00805f9b34fb";

    /// <param name="wanted">The address of the configured armband, if there is one.</param>
    public static async Task<List<Finding>> TakeAsync(string busAddress, string? wanted, TimeSpan scanTime)
    {
        List<Finding> findings = [];
        using var blueZ = new BlueZ(busAddress);
        try
        {
            await blueZ.OpenAsync(CancellationToken.None);
            BlueZObject adapter = await blueZ.FindAdapterAsync(CancellationToken.None);
            findings.Add(new("bluetooth", $"adapter {Path.GetFileName(adapter.Path)} is on, and this user may use it"));

            // A scan would take radio time from an armband that may be driving a limb.
            List<BlueZObject> armbands = await ListArmbandsAsync(blueZ, adapter);
            if (!armbands.Exists(IsConnected))
            {
                await blueZ.StartScanAsync(adapter, CancellationToken.None);
                await Task.Delay(scanTime);
                armbands = await ListArmbandsAsync(blueZ, adapter);
                await blueZ.CallAsync(adapter, "StopDiscovery", CancellationToken.None);
            }

            findings.AddRange(armbands.Select(Describe));
            if (wanted is null ? armbands.Count == 0 : !armbands.Exists(each => each.Text("Address") == wanted))
            {
                findings.Add(Missing(wanted, armbands));
            }
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            findings.Add(new("bluetooth", error.Message, IsProblem: wanted is not null));
        }

        return findings;
    }

    /// <summary>BlueZ also lists devices that it only remembers, but gives those no signal strength.</summary>
    private static async Task<List<BlueZObject>> ListArmbandsAsync(BlueZ blueZ, BlueZObject adapter) =>
        (await blueZ.ListAsync(CancellationToken.None)).FindAll(each =>
            each.IsBeneath(adapter) && IsArmband(each) && (IsConnected(each) || each.Number("RSSI") is not null)
        );

    /// <summary>Other makers advertise the same service, so it counts only until the name is known.</summary>
    private static bool IsArmband(BlueZObject device) =>
        device.Text("Name")?.StartsWith("gForce", StringComparison.Ordinal)
        ?? device.Texts("UUIDs").Contains(AdvertisedService);

    private static bool IsConnected(BlueZObject device) => device.Flag("Connected") == true;

    private static Finding Describe(BlueZObject armband)
    {
        string state = IsConnected(armband)
            ? "connected, so no scan was made"
            : $"in range at {armband.Number("RSSI")} dBm";
        string address = $"gforce://{armband.Text("Address")}";
        return new("gforce", $"{address}  {armband.Text("Name") ?? "unnamed"}, {state}") { Address = address };
    }

    private static Finding Missing(string? wanted, List<BlueZObject> others)
    {
        string remedy = others.Exists(IsConnected)
            ? "name the one that is connected, or disconnect it and look again"
            : "switch it on, disconnect it from any phone, and check the address";
        return wanted is null
            ? new("gforce", "no armband is in range")
            : new("gforce", $"{wanted} was not found; {remedy}", IsProblem: true);
    }
}
