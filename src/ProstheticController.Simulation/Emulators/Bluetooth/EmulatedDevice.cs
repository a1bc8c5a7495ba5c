using Tmds.DBus.Protocol;

namespace ProstheticController.Simulation.Emulators.Bluetooth;

/// <summary>An interface of a D-Bus object, with its properties.</summary>
internal sealed record BusObject(string Path, string Interface, Dictionary<string, VariantValue> Properties);

/// <summary>An armband as BlueZ presents it: a device and, while it is connected, its characteristics.</summary>
/// <param name="announce">Told of the properties that change.</param>
internal sealed class EmulatedDevice(IPeripheral armband, string adapterPath, Action<BusObject> announce)
{
    private const string Device = "org.bluez.Device1";
    private const string Characteristic = "org.bluez.GattCharacteristic1";
    private const string Aborted = "le-connection-abort-by-local";
    private const short SignalDbm = -58;

    private readonly HashSet<int> _notifying = [];
    private readonly Dictionary<int, AcquiredSocket> _sockets = [];
    private readonly Queue<(int, byte[])> _replies = [];

    /// <summary>A call to connect that waits for the armband to come in range.</summary>
    private MethodContext? _connecting;
    private bool _isKnown;
    private bool _isConnected;
    private bool _isResolved;

    public string Path { get; } = $"{adapterPath}/dev_{armband.Address.Replace(':', '_')}";

    /// <summary>Without that, as in an old BlueZ, every notification is a signal on the bus.</summary>
    public bool OffersSockets { get; set; } = true;

    /// <summary>Null unless it is connected, and has asked for one.</summary>
    public TimeSpan? Interval => _isConnected ? armband.AskedInterval : null;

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
        properties["UUIDs"] = Texts(armband.AdvertisedService);
        if (isHeard)
        {
            properties["RSSI"] = SignalDbm;
        }

        yield return new(Path, Device, properties);
        foreach ((int at, (string uuid, string[] flags)) in _isResolved ? armband.Characteristics.Index() : [])
        {
            yield return new(
                PathOf(at),
                Characteristic,
                new()
                {
                    ["UUID"] = uuid,
                    ["Flags"] = Texts(flags),
                    ["Notifying"] = _notifying.Contains(at) && !_sockets.ContainsKey(at),
                    ["NotifyAcquired"] = _sockets.ContainsKey(at),
                }
            );
        }
    }

    /// <summary>Carries out a method call, and answers it now or later.</summary>
    public void Call(MethodContext context)
    {
        Message call = context.Request;
        int at = Enumerable
            .Range(0, armband.Characteristics.Length)
            .FirstOrDefault(each => PathOf(each) == call.PathAsString, -1);
        switch (call.InterfaceAsString, call.MemberAsString, call.SignatureAsString)
        {
            case (Device, "Connect", _) when _isKnown && !armband.IsInRange:
                // BlueZ leaves it to the kernel, which goes on trying for longer than any client waits.
                context.DisposesAsynchronously = true;
                EndConnecting(Aborted);
                _connecting = context;
                break;
            case (Device, "Connect" or "Disconnect", _) when _isKnown:
                EndConnecting(Aborted);
                SetConnected(call.MemberAsString == "Connect");
                context.Conclude();
                break;
            case (Characteristic, _, _) when !_isResolved || at < 0:
                context.Conclude("Not connected");
                break;
            case (Characteristic, "AcquireNotify", "a{sv}") when OffersSockets:
                _sockets.GetValueOrDefault(at)?.Dispose();
                _sockets[at] = new(context);
                _notifying.Add(at);
                break;
            case (Characteristic, "StartNotify", _):
                _notifying.Add(at);
                context.Conclude();
                break;
            case (Characteristic, "WriteValue", "aya{sv}") when armband.Characteristics[at].Flags.Contains("write"):
                armband.Write(at, call.GetBodyReader().ReadArrayOfByte()).ToList().ForEach(_replies.Enqueue);
                context.Conclude();
                break;
            case (Characteristic, "ReadValue", "a{sv}"):
                context.Answer(armband.Read(at));
                break;
            default:
                context.Conclude($"{call.MemberAsString} is not emulated");
                break;
        }
    }

    /// <summary>One connection event, in which the radio hands over all that has piled up since the last.</summary>
    public void Exchange()
    {
        SetConnected((_isConnected || _connecting is not null) && armband.IsInRange);
        if (_isConnected && !_isResolved)
        {
            EndConnecting(null);
            _isResolved = true;
            announce(new(Path, Device, LinkState()));
        }

        foreach (
            (int at, byte[] value) in (List<(int, byte[])>)
                [.. _replies, .. _isConnected ? armband.TakeData(_notifying) : []]
        )
        {
            if (_sockets.TryGetValue(at, out AcquiredSocket? socket))
            {
                if (!socket.Send(value))
                {
                    socket.Dispose();
                    _sockets.Remove(at);
                    _notifying.Remove(at);
                }
            }
            else if (_notifying.Contains(at))
            {
                announce(new(PathOf(at), Characteristic, new() { ["Value"] = VariantValue.Array(value) }));
            }
        }

        _replies.Clear();
    }

    public void CloseSockets()
    {
        _sockets.Values.ToList().ForEach(socket => socket.Dispose());
        _sockets.Clear();
    }

    private string PathOf(int characteristic) => $"{Path}/service0020/char{0x21 + (3 * characteristic):x4}";

    private void EndConnecting(string? failure)
    {
        _connecting?.Conclude(failure);
        _connecting?.Dispose();
        _connecting = null;
    }

    private void SetConnected(bool isConnected)
    {
        if (isConnected == _isConnected)
        {
            return;
        }

        (_isConnected, _isResolved) = (isConnected, false);
        _notifying.Clear();
        CloseSockets();
        armband.Reset();
        armband.Say(isConnected ? "connected" : "disconnected");
        announce(new(Path, Device, LinkState()));
    }

    private Dictionary<string, VariantValue> LinkState() =>
        new() { ["Connected"] = _isConnected, ["ServicesResolved"] = _isResolved };

    private static VariantValue Texts(params string[] texts) => VariantValue.Array(texts);
}
