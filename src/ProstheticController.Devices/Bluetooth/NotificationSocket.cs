using System.Net.Sockets;

namespace ProstheticController.Devices.Bluetooth;

/// <summary>
/// One characteristic's notifications, through a socket that BlueZ hands over. A packet then costs one wake-up here,
/// instead of a message through the bus's daemon and several threads.
/// </summary>
internal sealed class NotificationSocket : IDisposable
{
    /// <summary>More than Bluetooth allows in one.</summary>
    private const int MostBytes = 1024;

    private readonly Socket _socket;

    /// <summary>Both are called on its own thread.</summary>
    public NotificationSocket(SafeSocketHandle handle, Action<byte[]> take, Action ended)
    {
        _socket = new Socket(handle);
        new Thread(() => Listen(take, ended)) { Name = "bluetooth", IsBackground = true }.Start();
    }

    /// <summary>This ends the subscription, and wakes the thread, which then closes the socket.</summary>
    public void Dispose()
    {
        try
        {
            _socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It has ended already.
        }
    }

    private void Listen(Action<byte[]> take, Action ended)
    {
        byte[] bytes = new byte[MostBytes];
        using (_socket)
        {
            try
            {
                // Waiting inside Receive would go by way of .NET's own socket thread.
                while (_socket.Poll(-1, SelectMode.SelectRead) && _socket.Receive(bytes) is > 0 and int count)
                {
                    take(bytes[..count]);
                }
            }
            catch (SocketException)
            {
                // That is an end like any other.
            }
        }

        ended();
    }
}
