using System.Threading.Channels;

namespace ProstheticController.Devices.Bluetooth;

/// <param name="Source">Which of the subscribed characteristics sent it, from 0.</param>
internal readonly record struct GattValue(int Source, byte[] Bytes);

/// <summary>
/// All that a driver asks of a Bluetooth stack: a link to one device, with no pairing. Disposing it disconnects.
/// Each call ends within a limit of its own, and throws <see cref="IOException"/> if the link has failed.
/// </summary>
internal interface IGattLink : IAsyncDisposable
{
    /// <summary>The device's own, once it is connected.</summary>
    string? Name { get; }

    /// <param name="address">Such as <c>AA:BB:CC:DD:EE:FF</c>, in capitals.</param>
    Task ConnectAsync(string address, CancellationToken cancel);

    /// <summary>Returns the notifications from now on, in order. Reading them throws once the link has failed.</summary>
    Task<ChannelReader<GattValue>> SubscribeAsync(Guid[] characteristics, CancellationToken cancel);

    Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancel);

    Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancel);
}
