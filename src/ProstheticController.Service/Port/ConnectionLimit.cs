using Microsoft.AspNetCore.Connections;

namespace ProstheticController.Service.Port;

/// <summary>
/// Limits the connections by closing an old one, first one that has shown no token, rather than refusing a new one.
/// So no crowd of idle ones can keep out a stop.
/// </summary>
internal sealed class ConnectionLimit(int most)
{
    private readonly List<(ConnectionContext Connection, bool IsKnown)> _open = [];

    public ConnectionDelegate Before(ConnectionDelegate serve) =>
        async connection =>
        {
            Enter(connection)?.Abort();
            try
            {
                await serve(connection);
            }
            finally
            {
                lock (_open)
                {
                    _open.RemoveAll(each => each.Connection == connection);
                }
            }
        };

    /// <summary>A connection has shown a token, and becomes the last to be closed.</summary>
    public void Recognise(string connectionId)
    {
        lock (_open)
        {
            if (_open.FindIndex(each => each.Connection.ConnectionId == connectionId) is >= 0 and int at)
            {
                _open.Add((_open[at].Connection, true));
                _open.RemoveAt(at);
            }
        }
    }

    /// <summary>Returns the connection that must make room, if one must.</summary>
    private ConnectionContext? Enter(ConnectionContext connection)
    {
        lock (_open)
        {
            ConnectionContext? leaving =
                _open.Count < most ? null : _open.FirstOrDefault(each => !each.IsKnown, _open[0]).Connection;
            _open.RemoveAll(each => each.Connection == leaving);
            _open.Add((connection, false));
            return leaving;
        }
    }
}
