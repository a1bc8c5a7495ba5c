using System.Net.Sockets;
using Tmds.DBus.Protocol;

namespace ProstheticController.Devices.Bluetooth;

/// <summary>Linux's Bluetooth service, over D-Bus. Each failure comes out in words, with its remedy.</summary>
/// <remarks>BlueZ ends a client's scan and subscriptions when it leaves the bus, but keeps its devices connected.</remarks>
internal sealed class BlueZ(string busAddress) : IDisposable
{
    private const string Service = "org.bluez";

    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(5);

    private readonly DBusConnection _bus = new(busAddress);

    public Task OpenAsync(CancellationToken cancel) => AwaitAsync(_bus.ConnectAsync().AsTask(), CallTimeout, cancel);

    public async Task<List<BlueZObject>> ListAsync(CancellationToken cancel)
    {
        Task<List<BlueZObject>> call = _bus.CallMethodAsync(
            Message("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects"),
            BlueZObject.ReadAll
        );
        await AwaitAsync(call, CallTimeout, cancel);
        return await call;
    }

    /// <summary>The first that is switched on.</summary>
    public async Task<BlueZObject> FindAdapterAsync(CancellationToken cancel)
    {
        List<BlueZObject> adapters = (await ListAsync(cancel)).FindAll(each => each.Interface == BlueZObject.Adapter);
        return adapters.Find(adapter => adapter.Flag("Powered") == true)
            ?? throw new IOException(
                adapters.Count == 0
                    ? "there is no Bluetooth adapter; plug one in, or on a Raspberry Pi take dtoverlay=disable-bt out of config.txt"
                    : "the Bluetooth adapter is off; run 'sudo rfkill unblock bluetooth' and 'bluetoothctl power on'"
            );
    }

    public async Task StartScanAsync(BlueZObject adapter, CancellationToken cancel)
    {
        await CallAsync(adapter, "SetDiscoveryFilter", cancel, options: new() { ["Transport"] = "le" });
        await CallAsync(adapter, "StartDiscovery", cancel);
    }

    /// <summary>Calls a method whose arguments, if any, are bytes and then options.</summary>
    public Task CallAsync(
        BlueZObject target,
        string method,
        CancellationToken cancel,
        byte[]? bytes = null,
        Dictionary<string, VariantValue>? options = null
    ) =>
        AwaitAsync(
            _bus.CallMethodAsync(Message(target.Path, target.Interface, method, bytes, options)),
            CallTimeout,
            cancel
        );

    /// <summary>BlueZ remembers a device that it has once connected to, and does not answer while that is away.</summary>
    public async Task ConnectAsync(BlueZObject device, TimeSpan patience, CancellationToken cancel)
    {
        try
        {
            await AwaitAsync(_bus.CallMethodAsync(Message(device.Path, device.Interface, "Connect")), patience, cancel);
        }
        catch (IOException error) when (error.InnerException is TimeoutException)
        {
            throw new IOException(
                $"{device.Text("Address")}: is off or out of range; switch it on, and bring it nearer",
                error
            );
        }
    }

    public async Task<byte[]> ReadAsync(BlueZObject characteristic, CancellationToken cancel)
    {
        Task<byte[]> call = _bus.CallMethodAsync(
            Message(characteristic.Path, characteristic.Interface, "ReadValue", options: []),
            (reply, _) => reply.GetBodyReader().ReadArrayOfByte()
        );
        await AwaitAsync(call, CallTimeout, cancel);
        return await call;
    }

    /// <summary>Subscribes, and returns the socket on which the notifications come. Null if BlueZ will not give one.</summary>
    public async Task<SafeSocketHandle?> AcquireNotifyAsync(BlueZObject characteristic, CancellationToken cancel)
    {
        Task<SafeSocketHandle?> call = _bus.CallMethodAsync<SafeSocketHandle?>(
            Message(characteristic.Path, characteristic.Interface, "AcquireNotify", options: []),
            (reply, _) => reply.GetBodyReader().ReadHandle<SafeSocketHandle>()
        );
        try
        {
            await AwaitAsync(call, CallTimeout, cancel);
            return await call;
        }
        catch (IOException error) when (error.InnerException is DBusErrorReplyException)
        {
            return null;
        }
    }

    /// <summary>Tells, on the bus's thread, of each change to an object or beneath it, and of losing the bus.</summary>
    public Task WatchAsync(BlueZObject root, Action<BlueZObject> changed, Action lost, CancellationToken cancel)
    {
        var rule = new MatchRule
        {
            Type = MessageType.Signal,
            Sender = Service,
            PathNamespace = root.Path,
            Interface = "org.freedesktop.DBus.Properties",
            Member = "PropertiesChanged",
        };
        ValueTask<IDisposable> watching = _bus.AddMatchAsync(
            rule,
            BlueZObject.ReadChange,
            Tell,
            emitOnCapturedContext: false,
            ObserverFlags.EmitAll
        );
        return AwaitAsync(watching.AsTask(), CallTimeout, cancel);

        void Tell(Notification<BlueZObject> signal)
        {
            if (signal.HasValue)
            {
                changed(signal.Value);
            }
            else
            {
                lost();
            }
        }
    }

    public void Dispose() => _bus.Dispose();

    private MessageBuffer Message(
        string path,
        string @interface,
        string method,
        byte[]? bytes = null,
        Dictionary<string, VariantValue>? options = null
    )
    {
        string signature = (bytes is null ? "" : "ay") + (options is null ? "" : "a{sv}");
        using MessageWriter writer = _bus.GetMessageWriter();
        writer.WriteMethodCallHeader(Service, path, @interface, method, signature);
        if (bytes is not null)
        {
            writer.WriteArray(bytes);
        }

        if (options is not null)
        {
            writer.WriteDictionary(options);
        }

        return writer.CreateMessage();
    }

    private async Task AwaitAsync(Task call, TimeSpan timeout, CancellationToken cancel)
    {
        try
        {
            await call.WaitAsync(timeout, cancel);
        }
        catch (Exception error) when (error is DBusExceptionBase or TimeoutException)
        {
            throw Explain(error);
        }
    }

    private Exception Explain(Exception error) =>
        error switch
        {
            DBusErrorReplyException { ErrorName: "org.freedesktop.DBus.Error.AccessDenied" } => new InputException(
                "this user may not use Bluetooth",
                $"run 'sudo usermod -aG bluetooth {Environment.UserName}' and log in again",
                error
            ),
            DBusErrorReplyException reply when reply.ErrorName.StartsWith(Service, StringComparison.Ordinal) =>
                new IOException(
                    $"Bluetooth failed ({reply.ErrorMessage}); check that the device is on, near, and connected to nothing else",
                    error
                ),
            DBusConnectionException => new IOException(
                $"D-Bus cannot be reached at {busAddress}; run 'sudo systemctl start dbus', or correct DBUS_SYSTEM_BUS_ADDRESS",
                error
            ),
            _ => new IOException(
                $"BlueZ does not answer ({error.Message}); install bluez, and run 'sudo systemctl restart bluetooth'",
                error
            ),
        };
}
