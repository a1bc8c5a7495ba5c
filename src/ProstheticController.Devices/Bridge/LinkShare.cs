using ProstheticController.Devices.Serial;

namespace ProstheticController.Devices.Bridge;

/// <summary>
/// A share in the link on a port. A port opens only once, so a source and an output that name the same one, by
/// whatever path, get the same link. The last to leave closes it.
/// </summary>
internal sealed class LinkShare : IDisposable
{
    private static readonly List<LinkShare> Shares = [];

    private readonly string _realPath;

    /// <exception cref="IOException">The port is missing, busy or forbidden.</exception>
    public LinkShare(string path)
    {
        _realPath = PortNames.Resolve(path);
        lock (Shares)
        {
            BridgeLink? newest = Shares.FindLast(share => share._realPath == _realPath)?.Link;
            if (newest is { HasFailed: true })
            {
                // Its other user may be slow to notice, and the port must be closed before it can be opened.
                newest.Dispose();
                newest = null;
            }

            Link = newest ?? new BridgeLink(path);
            Shares.Add(this);
        }
    }

    public BridgeLink Link { get; }

    public void Dispose()
    {
        lock (Shares)
        {
            if (Shares.Remove(this) && !Shares.Exists(share => share.Link == Link))
            {
                Link.Dispose();
            }
        }
    }
}
