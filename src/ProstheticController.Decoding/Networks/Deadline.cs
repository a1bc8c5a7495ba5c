using System.Numerics;

namespace ProstheticController.Decoding.Networks;

/// <summary>Counts how often a network takes longer than a step.</summary>
internal sealed class Deadline(double stepMs)
{
    /// <summary>Out of the last 32 windows. A few slow ones happen on any busy board.</summary>
    private const int MissesToGiveUp = 8;

    private uint _recentMisses;

    /// <summary>Takes the time of each window in turn.</summary>
    public bool KeepsBeingMissed(TimeSpan took)
    {
        _recentMisses = (_recentMisses << 1) | (took.TotalMilliseconds > stepMs ? 1u : 0);
        return BitOperations.PopCount(_recentMisses) >= MissesToGiveUp;
    }
}
