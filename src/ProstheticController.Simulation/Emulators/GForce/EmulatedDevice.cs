using Tmds.DBus.Protocol;

namespace ProstheticController.Simulation.Emulators.GForce;

/// <summary>An interface of a D-Bus object, with its properties.</summary>
internal sealed record BusObject(string Path, string Interface, Dictionary<string, VariantValue> Properties);

/// <summary>An armband as BlueZ presents it: a device and, while it is connected, its characteristics.</summary>
/// <param name="announce">Told of the properties that change.</param>
internal sealed class EmulatedDevice(EmulatedArmband armband, string adapterPath, Action<BusObject> announce)
{
    private const string Device = "org.bluez.Device1";
    private const string Characteristic = "org.bluez.GattCharacteristic1";
    private const short SignalDbm = -58;

    private readonly HashSet<string> _notifying = [];
    private readonly Queue<byte[]> _replies = [];
    private bool _isKnown;
    private bool _isConnected;
    private bool _isResolved;

    public string Path { get; } = $"{adapterPath}/dev_{armband.Address.Replace(':', '_')}";

    private string CommandPath => $"{Path}/service0020/char0021";

    private string DataPath => $"{Path}/service0020/char0024";

    public IEnumerable<BusObject> List(bool isScanning)
    {
        bool isHeard = isScanning && armband.IsInRange && !_isConnected;
        _isKnown |= isHeard;
        if (!_isKnown)
        {
            yield break;
        }

        Dictionary<string, VariantValue> properties = LinkState();
        properties["Address"] = armband.Address;
        properties["Name"] = armband.Name;
        properties["UUIDs"] = Texts("0000ffd0-0000-1000-8000-00805f9b34fb");
        if (isHeard)
        {
            properties["RSSI"] = SignalDbm;
        }

        yield return new(Path, Device, properties);
        if (_isResolved)
        {
            yield return Describe(CommandPath, "f000ffe1-0451-4000-b000-000000000000", "write", "notify");
            yield return Describe(DataPath, "f000ffe2-0451-4000-b000-000000000000", "notify");
        }
    }

    /// <summary>Carries out a method call, and returns why it failed, if it did.</summary>
    public string? Call(Message call)
    {
        switch (call.InterfaceAsString, call.MemberAsString, call.SignatureAsString)
        {
            case (Device, "Connect", _) when !_isKnown || !armband.IsInRange:
                return "le-connection-abort-by-local";
            case (Device, "Connect" or "Disconnect", _):
                SetConnected(call.MemberAsString == "Connect");
                return null;
            case (Characteristic, _, _) when !_isResolved:
                return "Not connected";
            case (Characteristic, "StartNotify", _):
                _notifying.Add(call.PathAsString!);
                return null;
            case (Characteristic, "WriteValue", "aya{sv}") when call.PathAsString == CommandPath:
                armband.Answer(call.GetBodyReader().ReadArrayOfByte()).ToList().ForEach(_replies.Enqueue);
                return null;
            default:
                return $"{call.MemberAsString} is not emulated";
        }
    }

    /// <summary>One connection event, in which the radio hands over all that has piled up since the last.</summary>
    public void Exchange()
    {
        SetConnected(_isConnected && armband.IsInRange);
        if (_isConnected && !_isResolved)
        {
            _isResolved = true;
            announce(new(Path, Device, LinkState()));
        }

        while (_replies.TryDequeue(out byte[]? reply))
        {
            Notify(CommandPath, reply);
        }

        if (_notifying.Contains(DataPath))
        {
            armband.TakeData().ForEach(packet => Notify(DataPath, packet));
        }
    }

    private void SetConnected(bool isConnected)
    {
        if (isConnected == _isConnected)
        {
            return;
        }

        (_isConnected, _isResolved) = (isConnected, false);
        _notifying.Clear();
        armband.Reset();
        armband.Say(isConnected ? "connected" : "disconnected");
        announce(new(Path, Device, LinkState()));
    }

    private void Notify(string path, byte[] value)
    {
        if (_notifying.Contains(path))
        {
            announce(new(path, Characteristic, new() { ["Value"] = VariantValue.Array(value) }));
        }
    }

    private Dictionary<string, VariantValue> LinkState() =>
        new() { ["Connected"] = _isConnected, ["ServicesResolved"] = _isResolved };

    private static BusObject Describe(string path, string uuid, params string[] flags) =>
        new(path, Characteristic, new() { ["UUID"] = uuid, ["Flags"] = Texts(flags) });

    private static VariantValue Texts(params string[] texts) => VariantValue.Array(texts);
}
