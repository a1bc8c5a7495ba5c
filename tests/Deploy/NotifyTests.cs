using System.Net.Sockets;
using System.Text;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Deploy;

public sealed class NotifyTests
{
    [Fact]
    public void Systemd_hears_that_it_is_ready_then_alive_then_stopping()
    {
        using var scratch = new Scratch();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(scratch["notify"]));
        systemd.ReceiveTimeout = 60_000;
        using var service = new Child(
            [Child.Executable, "run", "--state", scratch["state"], "--listen", "127.0.0.1:0"],
            ("NOTIFY_SOCKET", scratch["notify"]),
            ("WATCHDOG_USEC", "2000000")
        );

        Assert.Equal(["READY=1", "WATCHDOG=1", "WATCHDOG=1"], [Receive(), Receive(), Receive()]);
        service.Signal("TERM");
        Assert.Equal("STOPPING=1", Enumerable.Range(0, 100).Select(_ => Receive()).First(text => text != "WATCHDOG=1"));
        service.Finish().Succeeded();

        string Receive()
        {
            byte[] message = new byte[256];
            return Encoding.ASCII.GetString(message, 0, systemd.Receive(message));
        }
    }
}
