using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Adapting;

/// <summary>What the step knew of a window that it hands to the learner.</summary>
internal enum WindowWorth
{
    Sound,

    /// <summary>It matched the wearer's ordinary activity.</summary>
    Idle,

    /// <summary>It had filled-in samples or a doubtful electrode. The rest of its contraction still counts.</summary>
    Doubtful,

    /// <summary>Something was degraded, or the wearer was not in control. Nothing around it counts.</summary>
    Unusable,
}

/// <param name="Quiet">What came just before it, if that was long enough.</param>
/// <param name="AfterS">How long after the one before it ended.</param>
internal sealed record Contraction(Excerpt Plateau, Excerpt? Quiet, double AfterS);

/// <summary>
/// Finds whole, clear contractions: ones that rise from rest about as far as the calibration's did, keep one shape, and
/// fall back. It goes by the electrodes' mean log level, which is the same however the band sits.
/// </summary>
internal sealed class ContractionFinder
{
    // Time constants: of the level, of the quiet as it falls and as it rises, and likewise of a contraction's top.
    private const double LevelMs = 140;
    private const double QuietFallMs = 380;
    private const double SlowMs = 2000;
    private const double TopRiseMs = 180;

    // In log level. A contraction begins this far over the quiet, and ends when this share of its height is left.
    private const double Rise = 0.5;
    private const double EndShare = 0.4;

    // Its plateau leaves out the start, the release, and any dip of more than this.
    private const double StartMs = 120;
    private const double ReleaseMs = 240;
    private const double DeepestDip = 0.4;

    // The level takes a while to fall, so the shortest is that of a contraction of at most 0.3 s.
    private const double ShortestMs = 440;
    private const double LongestMs = 12_000;

    // A clear one stands this far over the quiet, and this share of what the calibration's motions did.
    private const double LeastHeight = 0.6;
    private const double LeastHeightShare = 0.55;

    /// <summary>The quiet may be this much louder than the calibration's rest. Beyond that, the arm is busy.</summary>
    private const double LoudestQuiet = 0.5;

    // The electrodes' shares of the level, averaged over this time, may spread by this much.
    private const double ShapeMs = 200;
    private const double MostWavering = 0.33;

    // The quiet is taken from this long before a contraction, clear of its own start and of the last one's release.
    private const double QuietMs = 3000;
    private const double BeforeStartMs = 320;
    private const double AfterEndMs = 800;

    /// <summary>A wearer rests for most of the day, so only one in so many quiet windows is described.</summary>
    private const int QuietStride = 4;

    private readonly IFeatures _logarithm;
    private readonly IFeatures _pairwise;
    private readonly int[] _channels;
    private readonly double _hopMs;
    private readonly (double Floor, double Resting, double Height) _calibrated;

    /// <summary>The latest windows, in a ring that is reused, so that only a contraction's end makes garbage.</summary>
    private readonly Hop[] _hops;
    private long _taken;

    /// <summary>When the last contraction ended, or the signal was last interrupted.</summary>
    private double _sinceMs;
    private (double Level, double Quiet, double Top)? _followed;
    private double? _startMs;
    private double _nowMs;
    private double _foundMs;

    /// <param name="hopMs">The time from one window to the next.</param>
    public ContractionFinder(Profile profile, int rest, double hopMs)
    {
        _logarithm = profile.NewFeatures(CovarianceForm.Logarithm);
        _pairwise = profile.NewFeatures(CovarianceForm.Pairwise);
        _channels = [.. Enumerable.Range(0, profile.Layout.Channels).Except(profile.UnusedChannels)];
        double floor = profile.LevelFloor;
        double[] levels =
        [
            .. profile.Statistics.Patterns.Select(pattern =>
                _channels.Average(channel => Math.Log(pattern[channel] + floor))
            ),
        ];
        int features = profile.FeatureCount;
        _hops =
        [
            .. Enumerable
                .Range(0, (int)((QuietMs + LongestMs) / hopMs) + 2)
                .Select(_ => new Hop(_channels.Length, features)),
        ];
        (_hopMs, _calibrated) = (
            hopMs,
            (floor, levels[rest], levels.Where((_, label) => label != rest).Average() - levels[rest])
        );
    }

    /// <summary>Returns the contraction that has just ended, if it was whole and clear.</summary>
    public Contraction? Take(Window window, WindowWorth worth)
    {
        _nowMs += _hopMs;
        if (worth == WindowWorth.Unusable)
        {
            Interrupt();
        }

        if (worth is WindowWorth.Unusable or WindowWorth.Doubtful)
        {
            return null;
        }

        Hop hop = Measure(window, worth);
        (_, double quiet, double top) = _followed ?? (0, hop.Level, 0);

        if (_startMs is not { } startMs)
        {
            _startMs = hop.Level > quiet + Rise ? _nowMs : null;
            quiet = _startMs is null ? Towards(hop.Level, quiet, hop.Level < quiet ? QuietFallMs : SlowMs) : quiet;
            _followed = (hop.Level, quiet, hop.Level);

            return null;
        }

        top = Towards(hop.Level, top, hop.Level > top ? TopRiseMs : SlowMs);
        if (hop.Level >= double.Lerp(quiet, top, EndShare) && _nowMs - startMs <= LongestMs)
        {
            _followed = (hop.Level, quiet, top);
            return null;
        }

        Contraction? found = _nowMs - startMs is >= ShortestMs and <= LongestMs ? IfClear(startMs, quiet) : null;
        Interrupt();
        (_followed, _foundMs) = ((hop.Level, hop.Level, hop.Level), found is null ? _foundMs : _nowMs);
        return found;
    }

    /// <summary>Gives up the contraction under way, as when windows have been missed.</summary>
    public void Interrupt() => (_followed, _startMs, _sinceMs) = (null, null, _nowMs);

    private Hop Measure(Window window, WindowWorth worth)
    {
        Hop hop = _hops[_taken++ % _hops.Length];
        double level = 0;
        for (int at = 0; at < _channels.Length; at++)
        {
            hop.Levels[at] = window.MeanAbsolute(_channels[at]) + (float)_calibrated.Floor;
            level += Math.Log(hop.Levels[at]) / _channels.Length;
        }

        (hop.AtMs, hop.Level, hop.Worth) = (_nowMs, Towards(level, _followed?.Level ?? level, LevelMs), worth);
        hop.HasFeatures = _startMs is not null || _taken % QuietStride == 0;
        if (hop.HasFeatures)
        {
            _logarithm.Compute(window, hop.Logarithm);
            _pairwise.Compute(window, hop.Pairwise);
        }

        return hop;
    }

    private Contraction? IfClear(double startMs, double quiet)
    {
        Hop[] held = Between(startMs + StartMs, _nowMs - ReleaseMs);
        double top = held.Select(hop => hop.Level).Median();
        Hop[] plateau = [.. held.Where(hop => hop.Level > top - DeepestDip)];
        bool isClear =
            2 * plateau.Count(hop => hop.Worth == WindowWorth.Sound) * _hopMs > _nowMs - startMs - StartMs - ReleaseMs
            && top - quiet >= Math.Max(LeastHeight, LeastHeightShare * _calibrated.Height)
            && quiet <= _calibrated.Resting + LoudestQuiet
            && Wavering(plateau) <= MostWavering;
        if (!isClear)
        {
            return null;
        }

        Hop[] before = Between(Math.Max(startMs - QuietMs, _sinceMs + AfterEndMs), startMs - BeforeStartMs);
        return new(
            MeanOf(plateau, _hopMs),
            before.Length > 0 ? MeanOf(before, QuietStride * _hopMs) : null,
            (_nowMs - _foundMs) / 1000
        );
    }

    private Hop[] Between(double fromMs, double toMs) =>
        [.. _hops.Where(hop => hop.HasFeatures && hop.AtMs >= fromMs && hop.AtMs < toMs).OrderBy(hop => hop.AtMs)];

    private double Wavering(Hop[] plateau)
    {
        int length = Math.Max(1, (int)Math.Round(ShapeMs / _hopMs));
        float[][] shapes =
        [
            .. plateau
                .Chunk(length)
                .Where(chunk => chunk.Length == length)
                .Select(chunk =>
                {
                    float[] shape = KMeans.Mean(chunk.Select(hop => hop.Levels));
                    TensorPrimitives.Log(shape, shape);
                    TensorPrimitives.Subtract(shape, shape.Average(), shape);
                    return shape;
                }),
        ];
        return shapes.Length == 0
            ? 0
            : shapes[0].Select((_, at) => shapes.Select(shape => shape[at]).PopulationStandardDeviation()).Average();
    }

    private static Excerpt MeanOf(Hop[] hops, double eachMs) =>
        Excerpt.Of(
            hops.Length * eachMs / 1000,
            KMeans.Mean(hops.Select(hop => hop.Logarithm)),
            KMeans.Mean(hops.Select(hop => hop.Pairwise))
        );

    private double Towards(double target, double value, double timeMs) =>
        double.Lerp(target, value, Math.Exp(-_hopMs / timeMs));

    private sealed class Hop(int channels, int features)
    {
        public float[] Levels { get; } = new float[channels];

        public float[] Logarithm { get; } = new float[features];

        public float[] Pairwise { get; } = new float[features];

        public bool HasFeatures { get; set; }

        public double AtMs { get; set; }

        /// <summary>The mean log level, smoothed.</summary>
        public double Level { get; set; }

        public WindowWorth Worth { get; set; }
    }
}
