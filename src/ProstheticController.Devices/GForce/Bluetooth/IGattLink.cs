using System.Threading.Channels;

namespace ProstheticController.Devices.GForce.Bluetooth;

/// <summary>
/// All that the driver asks of a Bluetooth stack: a link to one device, with no pairing. Disposing it disconnects.
/// Each call ends within a limit of its own, and throws <see cref="IOException"/> if the link has failed.
/// </summary>
internal interface IGattLink : IAsyncDisposable
{
    /// <param name="address">Such as <c>AA:BB:CC:DD:EE:FF</c>, in capitals.</param>
    Task ConnectAsync(string address, CancellationToken cancel);

    /// <summary>Returns the notifications from now on, in order. Reading them throws once the link has failed.</summary>
    Task<ChannelReader<byte[]>> SubscribeAsync(Guid characteristic, CancellationToken cancel);

    Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancel);
}
