using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace ProstheticController.Service.Port;

/// <summary>Where the config port listens. Anywhere but on loopback, it speaks TLS.</summary>
public sealed record ListenAddress(IPAddress Host, int Port)
{
    public static ListenAddress Usual { get; } = new(IPAddress.Loopback, 8750);

    public bool IsLoopback => IPAddress.IsLoopback(Host);

    /// <summary>The names by which a browser may ask for it.</summary>
    internal string[] Names =>
        IsLoopback ? ["localhost"] : ["localhost", Dns.GetHostName(), $"{Dns.GetHostName()}.local"];

    private bool IsEverywhere => Host.Equals(IPAddress.Any) || Host.Equals(IPAddress.IPv6Any);

    /// <exception cref="InputException">It is no such address.</exception>
    public static ListenAddress Parse(string text, string place) =>
        IPEndPoint.TryParse(
            text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase),
            out IPEndPoint? found
        )
        && text.EndsWith($":{found.Port}", StringComparison.Ordinal)
        && text.Any(c => c is '.' or ']' or 'l')
            ? new(found.Address, found.Port)
            : throw new InputException(
                $"{place} is {InputException.Quote(text)}",
                "give an IP address and a port, such as 127.0.0.1:8750 or 0.0.0.0:8750"
            );

    /// <summary>The addresses at which it can be reached, the one to give a phone first.</summary>
    internal IPAddress[] Reachable() =>
        !IsEverywhere
            ? [Host]
            :
            [
                .. NetworkInterface
                    .GetAllNetworkInterfaces()
                    .Where(link => link.OperationalStatus != OperationalStatus.Down)
                    .OrderByDescending(link => link.NetworkInterfaceType == NetworkInterfaceType.Wireless80211)
                    .SelectMany(link => link.GetIPProperties().UnicastAddresses.Select(each => each.Address))
                    .Where(address =>
                        address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address)
                    ),
                IPAddress.Loopback,
            ];

    /// <summary>For another device.</summary>
    internal Uri Public() => At(Reachable()[0]);

    /// <summary>For a program on the same machine.</summary>
    internal Uri Local() => At(IsEverywhere ? IPAddress.Loopback : Host);

    private Uri At(IPAddress host) => new($"{(IsLoopback ? "http" : "https")}://{new IPEndPoint(host, Port)}/");
}
