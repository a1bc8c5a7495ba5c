using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Says which <see cref="Stretches"/> are contractions, however brief or gentle, and describes them.</summary>
internal sealed class ContractionFinder
{
    // Time constants of the quiet, as it falls and as it rises.
    private const double QuietFallMs = 250;
    private const double QuietRiseMs = 20_000;

    /// <summary>The quiet is taken to be at most this many times the calibration's rest.</summary>
    private const double LoudestQuiet = 1.8;

    /// <summary>A contraction adds at least this share of what the calibration's faintest motion added to rest.</summary>
    private const double LeastEffort = 0.5;

    /// <summary>Chores keep the arm gently busy. One that has been busy all the time must add this many times as much.</summary>
    private const double BusyEffort = 8;
    private const double BusyMs = 8000;

    /// <summary>It is this many times as loud as the quiet. So is a brief one, as what came just before it.</summary>
    private const double LeastRise = 1.6;

    /// <summary>Also how long "just before" is.</summary>
    private const double ShortestMs = 260;

    /// <summary>Letting go gives a burst that looks like another motion, but is over within this time.</summary>
    private const double ReleaseMs = 500;

    /// <summary>A hold is cut into pieces of this length, so that the wearer is answered while it lasts.</summary>
    private const double PieceMs = 1200;

    /// <summary>Further pieces of a hold say nothing new.</summary>
    private const double LongestMs = 4000;

    /// <summary>Features are costly, so only so many windows of a stretch are described. Of rest, a quarter as many are.</summary>
    private const int MostDescribed = 12;

    private readonly Profile _profile;
    private readonly IFeatures _logarithm;
    private readonly IFeatures _pairwise;
    private readonly int[] _channels;
    private readonly int _length;
    private readonly double _hopMs;
    private readonly (float Floor, double Resting, double Rise) _calibrated;
    private readonly Stretches _stretches;
    private readonly Stack<float[]> _spare = [];

    // The stretch under way, some windows of the latest rest, and the levels just before that stretch.
    private readonly List<Hop> _hops = [];
    private readonly List<Hop> _resting = [];
    private readonly Queue<double> _lately = [];

    /// <summary>What the step did through the latest contraction, in all its pieces.</summary>
    private readonly List<WindowNote> _latest = [];
    private double _sinceLatestMs = double.PositiveInfinity;
    private double _quiet;

    /// <summary>The share of late that the muscles have been at work without making a contraction.</summary>
    private double _busy;

    /// <param name="hopMs">The time from one window to the next.</param>
    public ContractionFinder(Profile profile, int rest, double hopMs)
    {
        (_profile, _hopMs, _length) = (profile, hopMs, profile.Layout.FramesIn(profile.FrontEnd.WindowMs));
        (_logarithm, _pairwise) = (
            profile.NewFeatures(CovarianceForm.Logarithm),
            profile.NewFeatures(CovarianceForm.Pairwise)
        );
        _channels = [.. Enumerable.Range(0, profile.Layout.Channels).Except(profile.UnusedChannels)];
        _stretches = new(_channels.Length, hopMs);
        float floor = (float)profile.LevelFloor;
        double[] levels =
        [
            .. profile.Statistics.Patterns.Select(pattern =>
                (double)_channels.Average(channel => pattern[channel]) + floor
            ),
        ];
        double faintest = levels.Where((_, label) => label != rest).Min();
        _calibrated = (
            floor,
            _quiet = levels[rest],
            Math.Sqrt(Math.Max(0, (faintest * faintest) - (levels[rest] * levels[rest])))
        );
        Tension = new(hopMs, levels[rest]);
    }

    public Tension Tension { get; }

    /// <summary>Returns a contraction that has just ended, or a piece of one that goes on.</summary>
    public Contraction? Take(Window window, WindowNote note)
    {
        if (note.Worth == WindowWorth.Unusable)
        {
            Interrupt();
        }

        if (note.Worth is WindowWorth.Unusable or WindowWorth.Doubtful)
        {
            return null;
        }

        Span<float> levels = stackalloc float[_channels.Length];
        for (int at = 0; at < levels.Length; at++)
        {
            levels[at] = window.MeanAbsolute(_channels[at]) + _calibrated.Floor;
        }

        double level = TensorPrimitives.Average<float>(levels);
        _quiet = double.Lerp(level, _quiet, Math.Exp(-_hopMs / (level < _quiet ? QuietFallMs : QuietRiseMs)));
        _quiet = Math.Min(_quiet, LoudestQuiet * _calibrated.Resting);
        Tension.Follow(level, _quiet);
        if (Tension.IsInChore)
        {
            Interrupt();
            return null;
        }

        _hops.Add(new(CopyOf(window), level, note));

        TensorPrimitives.Log(levels, levels);
        int count = _stretches.Add(levels);
        count = count == 0 && _hops.Count * _hopMs >= PieceMs ? _hops.Count - (int)(ShortestMs / 2 / _hopMs) : count;
        if (count == 0)
        {
            return null;
        }

        Contraction? found = Judge(_hops[..count]);
        Drop(count);
        return found;
    }

    /// <summary>Gives up the contraction under way, as when windows have been missed.</summary>
    public void Interrupt()
    {
        Drop(_hops.Count);
        _latest.Clear();
        _sinceLatestMs = double.PositiveInfinity;
    }

    private static List<Hop> Spread(List<Hop> hops, int most) =>
        hops.Count <= most
            ? hops
            : [.. Enumerable.Range(0, most).Select(at => hops[((2 * at) + 1) * hops.Count / (2 * most)])];

    private Contraction? Judge(List<Hop> stretch)
    {
        (double lastedMs, double level, double gapMs) = (
            stretch.Count * _hopMs,
            stretch.Average(hop => hop.Level),
            _sinceLatestMs
        );
        double before = _lately.Append(stretch[0].Level).Min();
        bool isActive = level > LeastRise * _quiet;
        bool IsOver(double effort) => level > double.Hypot(_quiet, effort * _calibrated.Rise);
        bool isSteady =
            isActive
            && IsOver(LeastEffort)
            && lastedMs >= (gapMs < ShortestMs || level < LeastRise * before ? ReleaseMs : ShortestMs)
            && 2 * stretch.Count(hop => hop.Note.Worth == WindowWorth.Sound) > stretch.Count;
        Tension.Count(level, lastedMs, isSteady);
        bool isContraction = isSteady && !Tension.IsRestless && IsOver(LeastEffort * Math.Pow(BusyEffort, _busy));
        _sinceLatestMs = isContraction ? 0 : gapMs + lastedMs;
        _busy = double.Lerp(isActive && !isSteady ? 1 : 0, _busy, Math.Exp(-lastedMs / BusyMs));
        if (!isActive && lastedMs >= ShortestMs)
        {
            ForgetRest();
            _resting.AddRange(
                Spread(stretch, MostDescribed / 4).Select(hop => hop with { Samples = CopyOf(WindowOf(hop)) })
            );
        }

        if (!isContraction)
        {
            return null;
        }

        bool goesOn = gapMs < ShortestMs;
        Sequel? sequel = goesOn || _latest.Count == 0 ? null : SequelOf(gapMs, stretch.Exists(hop => hop.Note.Undoes));
        _latest.RemoveRange(0, goesOn ? 0 : _latest.Count);
        if (_latest.Count * _hopMs > LongestMs)
        {
            return null;
        }

        _latest.AddRange(stretch.Select(hop => hop.Note));
        Excerpt? quiet = _resting.Count > 0 ? MeanOf(_resting) : null;
        ForgetRest();
        return new(MeanOf(stretch), quiet, sequel, goesOn ? default : stretch[0].Note.Wanted, goesOn);
    }

    private Sequel SequelOf(double gapMs, bool isUndone)
    {
        // The limb takes a while to answer, so a motion counts for more than none.
        IGrouping<int?, WindowNote> most = _latest
            .GroupBy(note => note.Taken)
            .MaxBy(each => each.Count() * (each.Key is null ? 1 : 3))!;
        return new(
            most.Key,
            _latest.Count * _hopMs / 1000,
            most.Count(note => note.IsAnswered) * _hopMs / 1000,
            gapMs / 1000,
            isUndone
        );
    }

    private Excerpt MeanOf(List<Hop> stretch)
    {
        (List<Hop> described, int features) = (Spread(stretch, MostDescribed), _profile.Pairwise.Classes.Size);
        (Pattern, float) Described(Hop hop)
        {
            var pattern = new Pattern(new float[features], new float[features]);
            _logarithm.Compute(WindowOf(hop), pattern.Logarithm);
            _pairwise.Compute(WindowOf(hop), pattern.Pairwise);
            return (pattern, 1);
        }

        double seconds = Math.Min(stretch.Count * _hopMs, described.Count * _profile.FrontEnd.WindowMs) / 1000;
        return Excerpt.Of(seconds, Pattern.MeanOf(described.Select(Described)));
    }

    private void Drop(int count)
    {
        foreach (Hop hop in _hops.Take(count))
        {
            _spare.Push(hop.Samples);
            _lately.Enqueue(hop.Level);
        }

        while (_lately.Count * _hopMs > ShortestMs)
        {
            _lately.Dequeue();
        }

        _hops.RemoveRange(0, count);
        _stretches.Drop(count);
    }

    private void ForgetRest()
    {
        _resting.ForEach(hop => _spare.Push(hop.Samples));
        _resting.Clear();
    }

    private Window WindowOf(Hop hop) => new(hop.Samples, _profile.Layout.Channels, _length, _length);

    private float[] CopyOf(Window window)
    {
        float[] samples = _spare.TryPop(out float[]? spare) ? spare : new float[window.Channels * _length];
        for (int channel = 0; channel < window.Channels; channel++)
        {
            window[channel].CopyTo(samples.AsSpan(channel * _length));
        }

        return samples;
    }

    private readonly record struct Hop(float[] Samples, double Level, WindowNote Note);
}
