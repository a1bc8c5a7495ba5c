using System.Numerics;

namespace ProstheticController.Signals.Electrodes;

/// <summary>One channel's recent signal. Sizes are RMS, in the sensor's unit.</summary>
/// <param name="Level">Within the band.</param>
/// <param name="LevelBefore">Over the span that ended just before that one began.</param>
/// <param name="Roughness">The size of its changes from sample to sample, over its level: 1.4 for white noise.</param>
/// <param name="Jitter">The size of the changes in those changes. A smooth envelope has next to none, however steeply it rises.</param>
/// <param name="Swing">Before filtering, over a longer span.</param>
/// <param name="Hum">The part of the swing at 50 or 60 Hz.</param>
/// <param name="Drift">The part of the swing that is too slow for muscle, and too quick for an offset that wanders.</param>
/// <param name="Pinned">The share of samples that lie on the two extremes.</param>
/// <param name="StillMs">For how long the value has not changed.</param>
/// <param name="StillFrames">The same, in frames.</param>
/// <param name="IsWhite">It is as rough as white noise. At 500 Hz and below, muscle is too.</param>
internal readonly record struct Reading(
    float Level,
    float LevelBefore,
    float Roughness,
    float Jitter,
    float Swing,
    float Hum,
    float Drift,
    float Pinned,
    float StillMs,
    int StillFrames,
    bool IsWhite
);

/// <summary>Takes the readings by which electrodes are judged, in calibration and live alike.</summary>
internal sealed class ElectrodeMeter
{
    public const double IntervalMs = 16;

    private const double LevelMs = 48;

    /// <summary>Long enough to tell hum from muscle, in blocks of about one mains cycle.</summary>
    private const double SwingMs = 160;
    private const int DriftBlocks = 8;

    /// <summary>Movement on the skin lies above this. The offset of a DC-coupled amplifier wanders well below it, and does no harm.</summary>
    private const double WanderHz = 1.5;
    private const int WanderOrder = 3;

    /// <summary>With fewer, the two extremes that any signal has would look like pinning.</summary>
    private const int LeastLevelFrames = 10;

    /// <summary>A sample this near an extreme, as a share of the swing, is pinned.</summary>
    private const float PinMargin = 0.002f;

    private readonly FrameRing _raw;
    private readonly FrameRing _filtered;
    private readonly FilterBank _steadying;
    private readonly float[] _steadyFrame;

    /// <summary>The raw frames without their wander.</summary>
    private readonly FrameRing _steadied;

    /// <summary>For each frame of the swing, the cosine and sine of 50 Hz, and then of 60 Hz.</summary>
    private readonly Vector4[] _mains;
    private readonly Reading[] _readings;
    private readonly History _levels;
    private readonly float[] _latestLevels;
    private readonly int[] _stillFrames;
    private readonly float[] _stillAt;
    private readonly float _stillShare;
    private readonly float _frameMs;
    private readonly float _whiteRoughness;
    private readonly int _intervalFrames;
    private int _framesUntilReading;

    public ElectrodeMeter(SensorLayout layout, FrontEndSettings settings)
    {
        int swingFrames = Math.Max(LeastLevelFrames, layout.FramesIn(SwingMs));
        _intervalFrames = layout.FramesIn(IntervalMs);
        _framesUntilReading = LevelFrames(layout);
        _filtered = new FrameRing(layout.Channels, _framesUntilReading);
        _raw = new FrameRing(layout.Channels, swingFrames);
        _steadying = new([.. Biquad.HighPass(WanderOrder, WanderHz, layout.RateHz)], layout.Channels);
        (_steadyFrame, _steadied) = (new float[layout.Channels], new FrameRing(layout.Channels, swingFrames));
        _readings = new Reading[layout.Channels];
        (_levels, _latestLevels) = (
            new(layout.Channels, (_filtered.Length / _intervalFrames) + 1),
            new float[layout.Channels]
        );
        _stillFrames = new int[layout.Channels];
        (_stillAt, _stillShare) = (new float[layout.Channels], settings.KindAt(layout).StillShare);
        _frameMs = (float)(1000 / layout.RateHz);
        _whiteRoughness = LeastWhiteRoughness(settings.TopHz(layout.RateHz) / layout.RateHz);
        _mains =
        [
            .. Enumerable
                .Range(0, swingFrames)
                .Select(at => new Vector4(Tone(50, 0, at), Tone(50, 0.25, at), Tone(60, 0, at), Tone(60, 0.25, at))),
        ];

        float Tone(double hz, double turn, int at) =>
            (float)(Math.Sqrt(2) / swingFrames * Math.Cos(Math.Tau * ((hz * at / layout.RateHz) + turn)));
    }

    public ReadOnlySpan<Reading> Readings => _readings;

    /// <summary>How many frames a level is taken over.</summary>
    public static int LevelFrames(SensorLayout layout) => Math.Max(LeastLevelFrames, layout.FramesIn(LevelMs));

    /// <summary>Takes the frame that the front end has just taken, and says whether there are new readings.</summary>
    public bool Push(FrontEnd frontEnd)
    {
        ReadOnlySpan<float> raw = frontEnd.Unfiltered;
        _raw.Add(raw);
        _steadying.Filter(raw, _steadyFrame);
        _steadied.Add(_steadyFrame);
        _filtered.Add(frontEnd.Filtered);
        for (int channel = 0; channel < raw.Length; channel++)
        {
            bool isStill = Math.Abs(raw[channel] - _stillAt[channel]) <= _stillShare * Math.Abs(_stillAt[channel]);
            (_stillFrames[channel], _stillAt[channel]) = isStill
                ? (Math.Min(_stillFrames[channel] + 1, 1 << 20), _stillAt[channel])
                : (0, raw[channel]);
        }

        if (--_framesUntilReading > 0)
        {
            return false;
        }

        _framesUntilReading = _intervalFrames;
        for (int group = 0; group < FrameRing.GroupsOf(_readings.Length); group++)
        {
            Read(group);
        }

        _levels.Add(_latestLevels);
        return true;
    }

    /// <summary>
    /// The least that a short stretch of white noise has once it is filtered: 1.1 up to 1 kHz, where muscle has about
    /// half as much, and less at faster rates.
    /// </summary>
    /// <param name="top">The top of the band, as a share of the rate.</param>
    public static float LeastWhiteRoughness(double top) =>
        (float)Math.Min(1.1, 0.83 * Math.Sqrt(2 * (1 - (Math.Sin(Math.Tau * top) / (Math.Tau * top)))));

    /// <summary>Takes as many channels at once as a vector holds.</summary>
    private void Read(int group)
    {
        (Vector<float> size, Vector<float> changes, Vector<float> bends) = InBand(group);
        (Vector<float> swing, Vector<float> hum, Vector<float> drift) = Unfiltered(group);
        drift = Vector.Min(drift, SlowWithoutWander(group));
        Vector<float> pinned = _raw.Extremes(group, _filtered.Length, PinMargin).AtExtremes;
        int first = group * Vector<float>.Count;
        for (int lane = 0; lane < Math.Min(Vector<float>.Count, _readings.Length - first); lane++)
        {
            float roughness = size[lane] > 0 ? changes[lane] / size[lane] : 0;
            _latestLevels[first + lane] = size[lane] / MathF.Sqrt(_filtered.Length);
            _readings[first + lane] = new Reading(
                Level: _latestLevels[first + lane],
                LevelBefore: _levels.Latest[first + lane][0],
                roughness,
                Jitter: bends[lane] / MathF.Sqrt(_filtered.Length - 2),
                swing[lane],
                hum[lane],
                drift[lane],
                Pinned: Math.Max(0, pinned[lane] - 2) / (_filtered.Length - 2),
                StillMs: _stillFrames[first + lane] * _frameMs,
                StillFrames: _stillFrames[first + lane],
                IsWhite: roughness > _whiteRoughness
            );
        }
    }

    /// <summary>The norms of the filtered samples, of their changes, and of the changes in those.</summary>
    private (Vector<float> Size, Vector<float> Changes, Vector<float> Bends) InBand(int group)
    {
        (Vector<float> squares, Vector<float> changes, Vector<float> previous) = (
            default,
            default,
            _filtered[0, group]
        );
        (Vector<float> bends, Vector<float> slope) = (default, default);
        for (int frame = 0; frame < _filtered.Length; frame++)
        {
            Vector<float> sample = _filtered[frame, group];
            Vector<float> change = sample - previous;
            squares += sample * sample;
            changes += change * change;
            bends += frame < 2 ? default : (change - slope) * (change - slope);
            (previous, slope) = (sample, change);
        }

        return (Vector.SquareRoot(squares), Vector.SquareRoot(changes), Vector.SquareRoot(bends));
    }

    /// <summary>The filter rings for longer than a jolt lasts, so this serves only as a bound on the drift.</summary>
    private Vector<float> SlowWithoutWander(int group)
    {
        (int length, Vector<float> blocks) = (_steadied.Length / DriftBlocks, default);
        for (int first = _steadied.Length - (DriftBlocks * length); first < _steadied.Length; first += length)
        {
            Vector<float> block = default;
            for (int frame = first; frame < first + length; frame++)
            {
                block += _steadied[frame, group];
            }

            blocks += block * block;
        }

        return Vector.SquareRoot(blocks / DriftBlocks) / length;
    }

    private (Vector<float> Swing, Vector<float> Hum, Vector<float> Drift) Unfiltered(int group)
    {
        (int frames, Vector<float> mean) = (_raw.Length, default);
        for (int frame = 0; frame < frames; frame++)
        {
            mean += _raw[frame, group];
        }

        mean /= frames;
        (Vector<float> squares, Vector<float> block, Vector<float> blocks) = (default, default, default);
        (Vector<float> cos50, Vector<float> sin50, Vector<float> cos60, Vector<float> sin60) = (
            default,
            default,
            default,
            default
        );

        // Blocks are counted back from the newest frame, so the oldest few may be in none.
        for (int frame = frames - 1, inBlock = 0, whole = 0; frame >= 0; frame--)
        {
            (Vector<float> sample, Vector4 tones) = (_raw[frame, group] - mean, _mains[frame]);
            squares += sample * sample;
            (cos50, sin50) = (cos50 + (tones.X * sample), sin50 + (tones.Y * sample));
            (cos60, sin60) = (cos60 + (tones.Z * sample), sin60 + (tones.W * sample));
            block += sample;
            if (++inBlock == frames / DriftBlocks && whole++ < DriftBlocks)
            {
                (blocks, block, inBlock) = (blocks + (block * block), default, 0);
            }
        }

        return (
            Vector.SquareRoot(squares / frames),
            Vector.SquareRoot(Vector.Max((cos50 * cos50) + (sin50 * sin50), (cos60 * cos60) + (sin60 * sin60))),
            Vector.SquareRoot(blocks / DriftBlocks) / (frames / DriftBlocks)
        );
    }
}
