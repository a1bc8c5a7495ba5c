using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;

namespace ProstheticController.Devices.Bluetooth;

/// <summary>GATT on Linux.</summary>
internal sealed class BlueZLink(string busAddress, TimeSpan connectPatience) : IGattLink
{
    private const int MostNotificationsWaiting = 8192;
    private const string Disconnected = "has disconnected; check that it is charged, and near";

    private static readonly TimeSpan SearchTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan SearchPeriod = TimeSpan.FromMilliseconds(100);

    private readonly BlueZ _blueZ = new(busAddress);
    private readonly ConcurrentDictionary<string, (int Source, Channel<GattValue> Values)> _subscriptions = [];
    private readonly List<NotificationSocket> _sockets = [];
    private List<BlueZObject> _characteristics = [];
    private BlueZObject? _device;

    public string? Name => _device?.Text("Name");

    private string? DeviceAddress => _device?.Text("Address");

    public async Task ConnectAsync(string address, CancellationToken cancel)
    {
        await _blueZ.OpenAsync(cancel);
        BlueZObject device = _device = await FindAsync(address, cancel);

        // A controller that was killed leaves its device connected.
        if (device.Flag("Connected") != true)
        {
            await _blueZ.ConnectAsync(device, connectPatience, cancel);
        }

        _ = await SearchAsync(each => each.Path == device.Path && each.Flag("ServicesResolved") == true, cancel)
            ?? throw new IOException($"{address}: does not list its services; switch it off and on");
        _characteristics = (await _blueZ.ListAsync(cancel)).FindAll(each =>
            each.Interface == BlueZObject.Characteristic && each.IsBeneath(device)
        );
        await _blueZ.WatchAsync(device, OnChange, () => Fail("BlueZ has gone; check that it is running"), cancel);
    }

    public async Task<ChannelReader<GattValue>> SubscribeAsync(Guid[] characteristics, CancellationToken cancel)
    {
        Channel<GattValue> values = Channel.CreateBounded<GattValue>(
            // The reader only queues the samples, which is quicker than waking a thread for it.
            new BoundedChannelOptions(MostNotificationsWaiting) { AllowSynchronousContinuations = true }
        );
        foreach ((int at, BlueZObject source) in characteristics.Select(Find).Index())
        {
            _subscriptions[source.Path] = (at, values);

            // Several sockets would lose the order among their notifications.
            if (
                characteristics.Length == 1
                && source.Flag("NotifyAcquired") == false
                && await _blueZ.AcquireNotifyAsync(source, cancel) is { } handle
            )
            {
                _sockets.Add(new(handle, value => Take(source.Path, value), () => Fail(Disconnected)));
            }
            else
            {
                await _blueZ.CallAsync(source, "StartNotify", cancel);
            }
        }

        return values;
    }

    public Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancel) =>
        _blueZ.ReadAsync(Find(characteristic), cancel);

    public async Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancel)
    {
        BlueZObject target = Find(characteristic);
        string type = target.Texts("Flags").Contains("write") ? "request" : "command";
        await _blueZ.CallAsync(target, "WriteValue", cancel, value, new() { ["type"] = type });
    }

    public async ValueTask DisposeAsync()
    {
        // This also calls off a connection that is under way. If it fails, there is no link left to end.
        if (_device is not null)
        {
            await _blueZ
                .CallAsync(_device, "Disconnect", CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _sockets.ForEach(socket => socket.Dispose());
        _blueZ.Dispose();
    }

    private async Task<BlueZObject> FindAsync(string address, CancellationToken cancel)
    {
        BlueZObject adapter = await _blueZ.FindAdapterAsync(cancel);
        if ((await _blueZ.ListAsync(cancel)).Find(IsWanted) is { } known)
        {
            return known;
        }

        await _blueZ.StartScanAsync(adapter, cancel);
        BlueZObject? found = await SearchAsync(IsWanted, cancel);

        // A scan would take radio time from the stream.
        await _blueZ.CallAsync(adapter, "StopDiscovery", cancel);
        return found
            ?? throw new IOException(
                $"{address}: is not in range; switch it on, or see 'prosthetic doctor' for the devices that are"
            );

        bool IsWanted(BlueZObject each) =>
            each.Interface == BlueZObject.Device && each.IsBeneath(adapter) && each.Text("Address") == address;
    }

    /// <summary>Asking again is slower than following signals, but leaves no moment at which one can be missed.</summary>
    private async Task<BlueZObject?> SearchAsync(Predicate<BlueZObject> wanted, CancellationToken cancel)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < SearchTimeout; )
        {
            if ((await _blueZ.ListAsync(cancel)).Find(wanted) is { } found)
            {
                return found;
            }

            await Task.Delay(SearchPeriod, cancel);
        }

        return null;
    }

    private BlueZObject Find(Guid characteristic) =>
        _characteristics.Find(each => each.Text("UUID") == characteristic.ToString())
        ?? throw new IOException(
            $"{DeviceAddress}: has no characteristic {characteristic}; check the address with 'prosthetic doctor'"
        );

    private void OnChange(BlueZObject change)
    {
        if (change.Interface == BlueZObject.Device && change.Flag("Connected") == false)
        {
            Fail(Disconnected);
        }
        else if (change.Bytes("Value") is { } value)
        {
            Take(change.Path, value);
        }
    }

    private void Take(string path, byte[] value)
    {
        if (
            _subscriptions.TryGetValue(path, out var subscription)
            && !subscription.Values.Writer.TryWrite(new(subscription.Source, value))
        )
        {
            // Dropping one instead could let a gap pass as signal.
            Fail("sends faster than this computer reads; stop other programs");
        }
    }

    private void Fail(string problem)
    {
        foreach ((_, Channel<GattValue> values) in _subscriptions.Values)
        {
            values.Writer.TryComplete(new IOException($"{DeviceAddress}: {problem}"));
        }
    }
}
