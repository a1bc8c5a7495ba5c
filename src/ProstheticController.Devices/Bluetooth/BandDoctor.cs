using System.Text.RegularExpressions;

namespace ProstheticController.Devices.Bluetooth;

/// <summary>What <c>doctor</c> finds out about Bluetooth and the armbands of one kind in range. It connects to none of them.</summary>
/// <param name="kind">As an address begins.</param>
/// <param name="isArmband">Tells a device of that kind.</param>
/// <param name="objection">Given a device's name, says why it cannot be used; null if it can.</param>
internal sealed partial class BandDoctor(
    string kind,
    Predicate<BlueZObject> isArmband,
    Func<string?, string?> objection
)
{
    /// <summary>As BlueZ writes it. Null if it is no Bluetooth address.</summary>
    public static string? DeviceAddressIn(Address address) =>
        BluetoothAddress().IsMatch(address.Target) ? address.Target.ToUpperInvariant() : null;

    /// <inheritdoc cref="DeviceAddressIn"/>
    /// <exception cref="InputException">It is none.</exception>
    public static string RequireDeviceAddress(Address address) =>
        DeviceAddressIn(address)
        ?? throw address.Error("give an address such as AA:BB:CC:DD:EE:FF; 'prosthetic doctor' lists those in range");

    /// <param name="wanted">The address of the configured armband, if there is one.</param>
    public async Task<List<Finding>> TakeAsync(string busAddress, string? wanted, TimeSpan scanTime)
    {
        List<Finding> findings = [];
        using var blueZ = new BlueZ(busAddress);
        try
        {
            await blueZ.OpenAsync(CancellationToken.None);
            BlueZObject adapter = await blueZ.FindAdapterAsync(CancellationToken.None);
            findings.Add(new("bluetooth", $"adapter {Path.GetFileName(adapter.Path)} is on, and this user may use it"));

            // A scan would take radio time from an armband that may be driving a limb, of whatever kind.
            List<BlueZObject> armbands = await ListArmbandsAsync(blueZ, adapter);
            if (
                !armbands.Exists(IsConnected)
                && !(wanted is null && (await blueZ.ListAsync(CancellationToken.None)).Exists(IsStreaming))
            )
            {
                await blueZ.StartScanAsync(adapter, CancellationToken.None);
                await Task.Delay(scanTime);
                armbands = await ListArmbandsAsync(blueZ, adapter);
                await blueZ.CallAsync(adapter, "StopDiscovery", CancellationToken.None);
            }

            findings.AddRange(armbands.Select(each => Describe(each, wanted)));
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
    private async Task<List<BlueZObject>> ListArmbandsAsync(BlueZ blueZ, BlueZObject adapter) =>
        (await blueZ.ListAsync(CancellationToken.None)).FindAll(each =>
            each.IsBeneath(adapter) && isArmband(each) && (IsConnected(each) || each.Number("RSSI") is not null)
        );

    private static bool IsStreaming(BlueZObject characteristic) =>
        characteristic.Flag("Notifying") == true || characteristic.Flag("NotifyAcquired") == true;

    private static bool IsConnected(BlueZObject device) => device.Flag("Connected") == true;

    private Finding Describe(BlueZObject armband, string? wanted)
    {
        string state = IsConnected(armband)
            ? "connected, so no scan was made"
            : $"in range at {armband.Number("RSSI")} dBm";
        string address = $"{kind}://{armband.Text("Address")}";
        return objection(armband.Text("Name")) is { } why
            ? new(kind, $"{armband.Text("Address")}: {why}", IsProblem: armband.Text("Address") == wanted)
            : new(kind, $"{address}  {armband.Text("Name") ?? "unnamed"}, {state}")
            {
                Address = address,
                IsInUse = IsConnected(armband) && armband.Text("Address") == wanted,
            };
    }

    private Finding Missing(string? wanted, List<BlueZObject> others)
    {
        string remedy = others.Exists(IsConnected)
            ? "name the one that is connected, or disconnect it and look again"
            : "switch it on, disconnect it from any phone, and check the address";
        return wanted is null
            ? new(kind, "no armband of this kind is in range")
            : new(kind, $"{wanted} was not found; {remedy}", IsProblem: true);
    }

    [GeneratedRegex(@"^[0-9A-Fa-f]{2}(:[0-9A-Fa-f]{2}){5}\z")]
    private static partial Regex BluetoothAddress();
}
