using System.Net.Sockets;
using Tmds.DBus.Protocol;

namespace ProstheticController.Simulation.Emulators.Bluetooth;

/// <summary>BlueZ's end of a socket whose other end a client gets from <c>AcquireNotify</c>. Each packet is one notification.</summary>
internal sealed class AcquiredSocket : IDisposable
{
    private const ushort Mtu = 517;

    private readonly Socket _ours;

    /// <summary>Answers the call.</summary>
    public AcquiredSocket(MethodContext call)
    {
        static Socket Make() => new(AddressFamily.Unix, SocketType.Seqpacket, ProtocolType.Unspecified);
        var place = new UnixDomainSocketEndPoint($"\0{Guid.NewGuid()}");
        using Socket listener = Make();
        listener.Bind(place);
        listener.Listen(1);
        Socket theirs = Make();
        theirs.Connect(place);
        _ours = listener.Accept();
        _ours.SendTimeout = 1000;

        // The message takes over a bare handle, since closing a socket would shut it down for the client too.
        using MessageWriter writer = call.CreateReplyWriter("hq");
        writer.WriteHandle(new Microsoft.Win32.SafeHandles.SafeFileHandle(theirs.Handle, ownsHandle: true));
        theirs.SafeHandle.SetHandleAsInvalid();
        writer.WriteUInt16(Mtu);
        call.Reply(writer.CreateMessage());
    }

    /// <summary>Returns false if the client has gone.</summary>
    public bool Send(byte[] value)
    {
        _ours.Send(value, SocketFlags.None, out SocketError error);
        return error == SocketError.Success;
    }

    public void Dispose() => _ours.Dispose();
}
