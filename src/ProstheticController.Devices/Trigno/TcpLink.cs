using System.Net.Sockets;

namespace ProstheticController.Devices.Trigno;

/// <summary>A connection to one of the utility's ports, whose every failure is an <see cref="IOException"/>.</summary>
internal sealed class TcpLink : IDisposable
{
    private const string Remedy = "check the network, and that the Trigno Control Utility is running";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp)
    {
        NoDelay = true,
        SendTimeout = (int)Patience.TotalMilliseconds,
    };
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly TrignoAddress _address;

    /// <param name="offset">From the command port.</param>
    public TcpLink(TrignoAddress address, int offset, CancellationToken cancel)
    {
        _address = address;
        int port = address.Port + offset;
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            limit.CancelAfter(Patience);
            _socket.ConnectAsync(address.Host, port, limit.Token).AsTask().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException or ArgumentException)
        {
            _socket.Dispose();
            string cause = error is OperationCanceledException ? "no answer" : error.Message;
            throw new IOException(
                $"{address}: port {port} cannot be reached ({cause}); {Remedy} and allowed through its firewall",
                error
            );
        }
    }

    /// <summary>Returns what has come, which is good until the next call, or nothing if nothing came in time.</summary>
    public ReadOnlySpan<byte> Read(TimeSpan timeout)
    {
        try
        {
            if (!_socket.Poll(timeout, SelectMode.SelectRead))
            {
                return [];
            }

            int count = _socket.Receive(_buffer);
            return count > 0 ? _buffer.AsSpan(0, count) : throw Lost(null);
        }
        catch (SocketException error)
        {
            throw Lost(error);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _socket.Send(bytes);
        }
        catch (SocketException error)
        {
            throw Lost(error);
        }
    }

    public void Dispose() => _socket.Dispose();

    private IOException Lost(Exception? cause) => new($"{_address}: the connection was lost; {Remedy}", cause);
}
