using ProstheticController.Control.Loop;

namespace ProstheticController.Service.Systemd;

/// <summary>Finds signs of life in the loop's snapshots, at most one each <paramref name="period"/>.</summary>
internal sealed class Liveness(TimeSpan period)
{
    private Snapshot? _last;

    /// <summary>
    /// The control thread issues commands in every state, with or without a sensor. None gets through while the limb
    /// is unplugged, but then nothing can move, and a restart would not bring it back.
    /// </summary>
    public bool Beats(in Snapshot snapshot)
    {
        if (_last is { } last)
        {
            bool isAlive = snapshot.Command.IssuedAt > last.Command.IssuedAt || snapshot.OutputFailure is not null;
            if (!isAlive || snapshot.At - last.At < period)
            {
                return false;
            }
        }

        _last = snapshot;
        return true;
    }
}
