namespace ProstheticController.Schemes;

/// <summary>
/// How busy the arm is between motions. A meant motion rises out of stillness, while a hand at work is never still.
/// Motions themselves are left out, so that a firm grasp does not count against the lock that follows it.
/// </summary>
internal sealed class BackgroundActivity
{
    /// <summary>The mean forgets with a time constant of 500 ms.</summary>
    private const int MemoryTicks = 25;

    /// <summary>A tick waits here until no motion can turn out to have begun with it.</summary>
    private readonly double[] _waiting = new double[Segmenter.LeadTicks];
    private long _motionEnd;

    /// <summary>The mean amplitude above rest before the latest motion, as a share of maximal effort.</summary>
    public double Before { get; private set; }

    /// <summary>Takes each tick in turn, once the segmenter has.</summary>
    /// <param name="ended">The motion that this tick has shown to be over, if any.</param>
    public void Push(long tick, double energy, bool wasInMotion, Segment? ended)
    {
        ref double slot = ref _waiting[tick % _waiting.Length];
        if (!wasInMotion && tick - _waiting.Length >= _motionEnd)
        {
            Before += (Math.Sqrt(slot) - Before) / MemoryTicks;
        }

        (slot, _motionEnd) = (energy, ended?.End ?? _motionEnd);
    }

    /// <summary>The same for the pause that ended a motion, as far as it has gone.</summary>
    public double After(Segment motion, long ticks)
    {
        double sum = 0;
        for (long tick = motion.End; tick < ticks; tick++)
        {
            sum += _waiting[tick % _waiting.Length];
        }

        return Math.Sqrt(sum / Math.Max(1, ticks - motion.End));
    }
}
