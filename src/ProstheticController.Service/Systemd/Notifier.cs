using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;
using ProstheticController.Control.Loop;

namespace ProstheticController.Service.Systemd;

/// <summary>Tells systemd that the loop has started, is alive, and is ending, as sd_notify(3) describes.</summary>
internal sealed class Notifier(string socketPath, TimeSpan? watchdog)
{
    /// <summary>A late feed or two must not cost the wearer a restart.</summary>
    private const int FeedsPerTimeout = 8;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(150);

    /// <summary>Null unless systemd is listening.</summary>
    public static Notifier? FromEnvironment() =>
        Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is ['/' or '@', _, ..] path
            ? new Notifier(
                path[0] == '@' ? $"\0{path[1..]}" : path,
                long.TryParse(
                    Environment.GetEnvironmentVariable("WATCHDOG_USEC"),
                    CultureInfo.InvariantCulture,
                    out long us
                )
                    ? TimeSpan.FromMicroseconds(us)
                    : null
            )
            : null;

    /// <summary>Only a snapshot leads to a feed, so a hung output thread, which publishes none, starves the watchdog.</summary>
    public Task FollowAsync(ChannelReader<Snapshot> snapshots)
    {
        var liveness = new Liveness(watchdog / FeedsPerTimeout ?? TimeSpan.MaxValue);
        bool isReady = false;
        return snapshots.ReadInBatchesAsync(Take, () =>
            TimeSpan.FromTicks(Math.Min(LongestPause.Ticks, (watchdog ?? TimeSpan.MaxValue).Ticks / FeedsPerTimeout))
        );

        void Take(Snapshot snapshot)
        {
            isReady = isReady || Send("READY=1");
            if (watchdog is not null && liveness.Beats(snapshot))
            {
                Send("WATCHDOG=1");
            }
        }
    }

    public void Stopping() => Send("STOPPING=1");

    /// <summary>Never blocks or throws: what a lost message means is for systemd to decide.</summary>
    private bool Send(string message)
    {
        try
        {
            using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
            socket.Blocking = false;
            socket.SendTo(Encoding.ASCII.GetBytes(message), new UnixDomainSocketEndPoint(socketPath));
            return true;
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            return false;
        }
    }
}
