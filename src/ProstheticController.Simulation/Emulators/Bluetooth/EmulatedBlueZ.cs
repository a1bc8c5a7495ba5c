using Tmds.DBus.Protocol;

namespace ProstheticController.Simulation.Emulators.Bluetooth;

internal enum BlueZFault
{
    None,
    NoAdapter,
    AdapterOff,
    AccessDenied,
}

/// <summary>As much of BlueZ as it takes to find a device and use its characteristics. It cannot pair.</summary>
internal sealed class EmulatedBlueZ : IPathMethodHandler, IDisposable
{
    private const string AdapterPath = "/org/bluez/hci0";

    /// <summary>Linux's shortest by default. Packets come every 16 ms, so they arrive in bursts.</summary>
    public static readonly TimeSpan DefaultInterval = TimeSpan.FromMilliseconds(30);

    private readonly Lock _lock = new();
    private readonly HashSet<string?> _scanners = [];
    private readonly DBusConnection _bus;
    private readonly EmulatedDevice[] _devices;
    private readonly Thread _radio;
    private volatile bool _isDisposed;

    public EmulatedBlueZ(string busAddress, params IPeripheral[] armbands)
    {
        _devices = [.. armbands.Select(armband => new EmulatedDevice(armband, AdapterPath, Announce))];
        _bus = new DBusConnection(busAddress);

        // On the pool, so that the connection's endless loops do not belong to the caller's synchronisation context.
        Task.Run(async () => await _bus.ConnectAsync()).GetAwaiter().GetResult();
        _bus.AddMethodHandler(this);
        _bus.RequestNameAsync("org.bluez").GetAwaiter().GetResult();
        _radio = new Thread(RunRadio) { Name = "emulated radio", IsBackground = true };
        _radio.Start();
    }

    public BlueZFault Fault { get; set; }

    public void RefuseSockets() => Array.ForEach(_devices, device => device.OffersSockets = false);

    /// <summary>Whether any client has started a scan and not stopped it.</summary>
    public bool IsScanning => _scanners.Count > 0;

    string IPathMethodHandler.Path => "/";

    bool IPathMethodHandler.HandlesChildPaths => true;

    ValueTask IPathMethodHandler.HandleMethodAsync(MethodContext context)
    {
        lock (_lock)
        {
            if (Fault == BlueZFault.AccessDenied)
            {
                context.ReplyError("org.freedesktop.DBus.Error.AccessDenied", "Rejected send message");
            }
            else if (context.Request.MemberAsString == "GetManagedObjects")
            {
                ReplyWithObjects(context);
            }
            else if (
                Array.Find(_devices, each =>
                    context.Request.PathAsString!.StartsWith(each.Path, StringComparison.Ordinal)
                ) is
                { } device
            )
            {
                device.Call(context);
            }
            else
            {
                context.Conclude(Call(context.Request));
            }
        }

        return default;
    }

    public void Dispose()
    {
        _isDisposed = true;
        _radio.Join();
        Array.ForEach(_devices, device => device.CloseSockets());
        _bus.Dispose();
    }

    private void RunRadio()
    {
        while (!_isDisposed)
        {
            lock (_lock)
            {
                Array.ForEach(_devices, device => device.Exchange());
            }

            Thread.Sleep(_devices.Min(device => device.Interval) ?? DefaultInterval);
        }
    }

    /// <summary>Returns why it failed, if it did.</summary>
    private string? Call(Message call)
    {
        switch (call.PathAsString, call.MemberAsString)
        {
            case (AdapterPath, "SetDiscoveryFilter"):
                return call.SignatureAsString == "a{sv}" ? null : "Invalid arguments in method call";
            case (AdapterPath, "StartDiscovery"):
                return _scanners.Add(call.SenderAsString) ? null : "Operation already in progress";
            case (AdapterPath, "StopDiscovery"):
                return _scanners.Remove(call.SenderAsString) ? null : "No discovery started";
            default:
                return $"{call.MemberAsString} is not emulated";
        }
    }

    private IEnumerable<BusObject> List() =>
        Fault == BlueZFault.NoAdapter
            ? []
            :
            [
                new(AdapterPath, "org.bluez.Adapter1", new() { ["Powered"] = Fault != BlueZFault.AdapterOff }),
                .. _devices.SelectMany(device => device.List(IsScanning)),
            ];

    private void ReplyWithObjects(MethodContext context)
    {
        using MessageWriter writer = context.CreateReplyWriter("a{oa{sa{sv}}}");
        ArrayStart paths = writer.WriteDictionaryStart();
        foreach (BusObject each in List())
        {
            writer.WriteDictionaryEntryStart();
            writer.WriteObjectPath(each.Path);
            ArrayStart interfaces = writer.WriteDictionaryStart();
            writer.WriteDictionaryEntryStart();
            writer.WriteString(each.Interface);
            writer.WriteDictionary(each.Properties);
            writer.WriteDictionaryEnd(interfaces);
        }

        writer.WriteDictionaryEnd(paths);
        context.Reply(writer.CreateMessage());
    }

    private void Announce(BusObject change)
    {
        using MessageWriter writer = _bus.GetMessageWriter();
        writer.WriteSignalHeader(null, change.Path, "org.freedesktop.DBus.Properties", "PropertiesChanged", "sa{sv}as");
        writer.WriteString(change.Interface);
        writer.WriteDictionary(change.Properties);
        writer.WriteArray(Array.Empty<string>());
        _bus.TrySendMessage(writer.CreateMessage());
    }
}
