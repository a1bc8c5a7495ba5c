namespace ProstheticController.Signals.Kinds;

/// <summary>How one channel changes over short and long times, and what kind of signal that makes it.</summary>
/// <remarks>
/// An amplifier that is DC-coupled moves slowly too. But its offset runs straighter than a muscle can, and goes on moving
/// between the bursts, while an envelope lies still whenever its ripple does.
/// </remarks>
/// <param name="briefFrames">Over which a fast change is taken.</param>
/// <param name="blockFrames">Over which the ripple's size is taken.</param>
internal sealed class ChannelTrend(int briefFrames, int blockFrames)
{
    /// <summary>Of the squared changes. It is about 1 for raw EMG, and several hundred for a clinical electrode.</summary>
    private const double LeastSlowness = 4;

    /// <summary>An envelope goes below zero by no more than this share of its range.</summary>
    private const double MostBelowZero = 0.1;

    /// <summary>Squared bends over squared slow changes: 0.16 and more for clinical electrodes, and 0.025 for a sway at 0.25 Hz.</summary>
    private const double LeastBend = 0.03;

    // The blocks that count as quiet and as loud, by their ripple.
    private const double QuietShare = 0.25;
    private const double LoudShare = 0.1;
    private const int LeastBlocks = 10;

    /// <summary>Times the quiet blocks' squared ripple. Steady noise gives less.</summary>
    private const double LeastBurst = 6;

    /// <summary>Squared slow changes while quiet, over those while loud: about 1 for drift, and under 0.1 for an envelope.</summary>
    private const double LeastQuietMovement = 0.2;

    /// <summary>A converter's noise spans fewer of its steps than this.</summary>
    private const double NoiseSteps = 32;

    /// <summary>Sums over the blocks, by the octave of their squared ripple.</summary>
    private readonly SortedDictionary<int, Sums> _octaves = [];
    private Sums _block;
    private long _changingFrames;
    private double _bends;
    private double _largestStep;
    private double _leastStep = double.PositiveInfinity;

    public double Fast { get; private set; }

    public double Slow { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    /// <summary>The last moments of a contraction are too little to judge by.</summary>
    public bool HasChangedForLong => _changingFrames > 2 * blockFrames;

    public bool IsEnvelope =>
        Slow > LeastSlowness * Fast && !SwingsBelowZero && !RunsStraight && !JumpsOnce && !BurstsWhateverItsLevel;

    /// <summary>It is more than the noise of an unused input, however small it is beside another channel.</summary>
    public bool IsPlainlyRaw => BurstsWhateverItsLevel || (SwingsBelowZero && Most - Least > NoiseSteps * _leastStep);

    private bool SwingsBelowZero => Least < -MostBelowZero * (Most - Least);

    /// <summary>Noise adds as much to the slow changes as to the fast, and three times that to the bends.</summary>
    private bool RunsStraight => Math.Abs(_bends - (3 * Fast)) < LeastBend * (Slow - Fast);

    /// <summary>As when an input is switched off, or leaves its rail, even before the first change is taken.</summary>
    private bool JumpsOnce => briefFrames * _largestStep * _largestStep >= 0.9 * Fast;

    /// <summary>An amplifier's noise never stops, so what lies quite still between its bursts is not that.</summary>
    private bool BurstsWhateverItsLevel
    {
        get
        {
            double blocks = _octaves.Values.Sum(octave => octave.Count);
            Sums quiet = MeanOfFirst(_octaves.Values, QuietShare * blocks);
            Sums loud = MeanOfFirst(_octaves.Values.Reverse(), LoudShare * blocks);
            return blocks >= LeastBlocks
                && quiet.Ripple > 0
                && loud.Ripple > LeastBurst * quiet.Ripple
                && quiet.Slow > LeastQuietMovement * loud.Slow;
        }
    }

    /// <param name="fast">The change over a hundredth of a second.</param>
    /// <param name="slow">The change over nearly half a second.</param>
    /// <param name="bend">By how much the second half of that exceeds the first.</param>
    /// <param name="ripple">The fast change, without what hum and a steady slope add to it.</param>
    public void Add(float now, double fast, double slow, double bend, double ripple)
    {
        if (FrontEnd.IsLost((float)(Math.Abs(now) + Math.Abs(slow) + Math.Abs(bend) + Math.Abs(ripple))))
        {
            return;
        }

        (Fast, Slow, _bends) = (Fast + (fast * fast), Slow + (slow * slow), _bends + (bend * bend));
        (Least, Most) = (Math.Min(Least, now), Math.Max(Most, now));
        _changingFrames += fast == 0 ? 0 : 1;
        _largestStep = Math.Max(_largestStep, Math.Abs(fast));
        _leastStep = fast == 0 ? _leastStep : Math.Min(_leastStep, Math.Abs(fast));
        _block = _block.Plus(new(1, ripple * ripple, slow * slow), 1);
        if (_block.Count >= blockFrames)
        {
            int octave = Math.ILogB(_block.Ripple);
            _octaves[octave] = _octaves.GetValueOrDefault(octave).Plus(_block with { Count = 1 }, 1);
            _block = default;
        }
    }

    private static Sums MeanOfFirst(IEnumerable<Sums> octaves, double blocks)
    {
        (Sums mean, double left) = (default, blocks);
        foreach (Sums octave in octaves.TakeWhile(_ => left > 0))
        {
            double taken = Math.Min(left, octave.Count);
            (mean, left) = (mean.Plus(octave, taken / octave.Count / blocks), left - taken);
        }

        return mean;
    }

    private readonly record struct Sums(double Count, double Ripple, double Slow)
    {
        public Sums Plus(Sums other, double weight) =>
            new(Count + (weight * other.Count), Ripple + (weight * other.Ripple), Slow + (weight * other.Slow));
    }
}
