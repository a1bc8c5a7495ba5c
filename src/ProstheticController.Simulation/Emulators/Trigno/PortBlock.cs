using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace ProstheticController.Simulation.Emulators.Trigno;

/// <summary>A command port and the four data ports after it, on 127.0.0.1, with their clients. For one thread.</summary>
internal sealed class PortBlock : IDisposable
{
    private const int Count = 5;
    private const int HighestFirst = ushort.MaxValue - Count + 1;
    private const int Attempts = 50;

    /// <summary>A client that takes nothing for this long is dropped.</summary>
    private const int SendTimeoutMs = 5000;

    private readonly List<Socket> _listeners = [];
    private readonly List<(int Offset, Socket Socket)> _clients = [];

    /// <param name="at">The first port. If null, any that is free.</param>
    /// <exception cref="InputException">That is no port, or one of the five is taken.</exception>
    public PortBlock(string? at)
    {
        int first = 0;
        if (
            at is not null
            && !(int.TryParse(at, CultureInfo.InvariantCulture, out first) && first is > 0 and <= HighestFirst)
        )
        {
            throw new InputException(
                $"{InputException.Quote(at)} is no port",
                $"give a number from 1 to {HighestFirst}"
            );
        }

        if (!Enumerable.Range(0, at is null ? Attempts : 1).Any(_ => TryListen(first)))
        {
            throw new InputException(
                $"127.0.0.1: five ports in a row are not free{(at is null ? "" : $" from {first}")}",
                "give another with --at"
            );
        }
    }

    public int First => ((IPEndPoint)_listeners[0].LocalEndPoint!).Port;

    public Socket[] ClientsOf(int offset) =>
        [.. _clients.Where(client => client.Offset == offset).Select(client => client.Socket)];

    public void Accept()
    {
        foreach ((int offset, Socket listener) in _listeners.Index())
        {
            while (listener.Poll(0, SelectMode.SelectRead))
            {
                Socket client = listener.Accept();
                (client.NoDelay, client.SendTimeout) = (true, SendTimeoutMs);
                _clients.Add((offset, client));
            }
        }
    }

    /// <summary>Returns the number of bytes that were waiting. A client that has left is dropped.</summary>
    public int Receive(Socket client, Span<byte> buffer)
    {
        if (!Has(client) || !client.Poll(0, SelectMode.SelectRead))
        {
            return 0;
        }

        int count = client.Receive(buffer, SocketFlags.None, out _);
        if (count == 0)
        {
            Drop(client);
        }

        return count;
    }

    public void Send(Socket client, ReadOnlySpan<byte> bytes)
    {
        if (Has(client) && client.Send(bytes, SocketFlags.None, out _) < bytes.Length)
        {
            Drop(client);
        }
    }

    public bool Has(Socket client) => _clients.Exists(each => each.Socket == client);

    public void Drop(Socket client)
    {
        _clients.RemoveAll(each => each.Socket == client);
        client.Dispose();
    }

    public void DropAll()
    {
        _clients.ForEach(client => client.Socket.Dispose());
        _clients.Clear();
    }

    public void Dispose()
    {
        DropAll();
        _listeners.ForEach(listener => listener.Dispose());
        _listeners.Clear();
    }

    private bool TryListen(int first)
    {
        try
        {
            for (int offset = 0; offset < Count; offset++)
            {
                _listeners.Add(new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp));
                _listeners[offset].Bind(new IPEndPoint(IPAddress.Loopback, offset == 0 ? first : First + offset));
                _listeners[offset].Listen();
            }

            return true;
        }
        catch (Exception error) when (error is SocketException or ArgumentOutOfRangeException)
        {
            Dispose();
            return false;
        }
    }
}
