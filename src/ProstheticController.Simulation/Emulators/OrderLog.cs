using ProstheticController.Devices;

namespace ProstheticController.Simulation.Emulators;

/// <summary>When an emulated limb's motors got new orders, and when it next answered, by <see cref="Uptime"/>.</summary>
internal sealed class OrderLog
{
    private readonly Lock _lock = new();
    private readonly List<(TimeSpan TakenAt, TimeSpan? RepliedAt)> _changes = [];
    private int[]? _orders;

    /// <summary>In order of time. Any thread may read them.</summary>
    public (TimeSpan TakenAt, TimeSpan? RepliedAt)[] Changes
    {
        get
        {
            lock (_lock)
            {
                return [.. _changes];
            }
        }
    }

    /// <summary>For after each message. One that only repeats the orders, or asks something, changes nothing.</summary>
    /// <param name="orders">What each motor is now told to do.</param>
    public void Take(IEnumerable<int> orders)
    {
        int[] now = [.. orders];
        lock (_lock)
        {
            if (_orders?.SequenceEqual(now) == false)
            {
                _changes.Add((Uptime.Now, null));
            }

            _orders = now;
        }
    }

    /// <summary>For after whatever the limb sends.</summary>
    public void Reply()
    {
        lock (_lock)
        {
            for (int at = _changes.Count - 1; at >= 0 && _changes[at].RepliedAt is null; at--)
            {
                _changes[at] = (_changes[at].TakenAt, Uptime.Now);
            }
        }
    }
}
