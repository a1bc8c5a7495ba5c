using System.Numerics.Tensors;

namespace ProstheticController.Signals.Electrodes;

/// <summary>One channel's recent signal. Sizes are RMS, in the sensor's unit.</summary>
/// <param name="Level">Within the band.</param>
/// <param name="Roughness">The size of its changes from sample to sample, over its level: 1.4 for white noise.</param>
/// <param name="Swing">Before filtering, over a longer span.</param>
/// <param name="Hum">The part of the swing at 50 or 60 Hz.</param>
/// <param name="Drift">The part of the swing that is too slow for muscle.</param>
/// <param name="Pinned">The share of samples that lie on the two extremes.</param>
/// <param name="StillMs">For how long the value has not changed.</param>
internal readonly record struct Reading(
    float Level,
    float Roughness,
    float Swing,
    float Hum,
    float Drift,
    float Pinned,
    float StillMs
);

/// <summary>Takes the readings by which electrodes are judged, in calibration and live alike.</summary>
internal sealed class ElectrodeMeter
{
    public const double IntervalMs = 16;

    private const double LevelMs = 48;

    /// <summary>Long enough to tell hum from muscle, in blocks of about one mains cycle.</summary>
    private const double SwingMs = 160;
    private const int DriftBlocks = 8;

    /// <summary>With fewer, the two extremes that any signal has would look like pinning.</summary>
    private const int LeastLevelFrames = 10;

    private readonly History _raw;
    private readonly History _filtered;
    private readonly (float[] Cosine, float[] Sine)[] _mains;
    private readonly Reading[] _readings;
    private readonly int[] _stillFrames;
    private readonly float[] _previous;
    private readonly float[] _centred;
    private readonly float _frameMs;
    private readonly int _intervalFrames;
    private int _framesUntilReading;

    public ElectrodeMeter(SensorLayout layout)
    {
        int swingFrames = layout.FramesIn(SwingMs);
        _intervalFrames = layout.FramesIn(IntervalMs);
        _framesUntilReading = Math.Max(LeastLevelFrames, layout.FramesIn(LevelMs));
        _filtered = new History(layout.Channels, _framesUntilReading);
        _raw = new History(layout.Channels, swingFrames);
        _readings = new Reading[layout.Channels];
        _stillFrames = new int[layout.Channels];
        _previous = new float[layout.Channels];
        _centred = new float[swingFrames];
        _frameMs = (float)(1000 / layout.RateHz);
        _mains = [(Tone(50, 0), Tone(50, 0.25)), (Tone(60, 0), Tone(60, 0.25))];

        float[] Tone(double hz, double turn) =>
            [
                .. Enumerable
                    .Range(0, swingFrames)
                    .Select(at =>
                        (float)(Math.Sqrt(2) / swingFrames * Math.Cos(Math.Tau * ((hz * at / layout.RateHz) + turn)))
                    ),
            ];
    }

    public ReadOnlySpan<Reading> Readings => _readings;

    /// <summary>Takes the frame that the front end has just taken, and says whether there are new readings.</summary>
    public bool Push(FrontEnd frontEnd)
    {
        ReadOnlySpan<float> raw = frontEnd.Unfiltered;
        _raw.Add(raw);
        _filtered.Add(frontEnd.Filtered);
        for (int channel = 0; channel < raw.Length; channel++)
        {
            _stillFrames[channel] =
                raw[channel] == _previous[channel] ? Math.Min(_stillFrames[channel] + 1, 1 << 20) : 0;
            _previous[channel] = raw[channel];
        }

        if (--_framesUntilReading > 0)
        {
            return false;
        }

        _framesUntilReading = _intervalFrames;
        for (int channel = 0; channel < _readings.Length; channel++)
        {
            _readings[channel] = Read(
                _raw.Latest[channel],
                _filtered.Latest[channel],
                _stillFrames[channel] * _frameMs
            );
        }

        return true;
    }

    private Reading Read(ReadOnlySpan<float> raw, ReadOnlySpan<float> filtered, float stillMs)
    {
        float size = TensorPrimitives.Norm(filtered);
        float roughness = size > 0 ? TensorPrimitives.Distance(filtered[1..], filtered[..^1]) / size : 0;

        TensorPrimitives.Subtract(raw, TensorPrimitives.Sum(raw) / raw.Length, _centred);
        float hum = 0;
        foreach ((float[] cosine, float[] sine) in _mains)
        {
            hum = Math.Max(
                hum,
                float.Hypot(TensorPrimitives.Dot(cosine, _centred), TensorPrimitives.Dot(sine, _centred))
            );
        }

        float driftPower = 0;
        for (int block = 0, length = raw.Length / DriftBlocks; block < DriftBlocks; block++)
        {
            float mean = TensorPrimitives.Sum(_centred.AsSpan(raw.Length - ((block + 1) * length), length)) / length;
            driftPower += mean * mean / DriftBlocks;
        }

        return new Reading(
            Level: size / MathF.Sqrt(filtered.Length),
            roughness,
            Swing: TensorPrimitives.Norm(_centred) / MathF.Sqrt(raw.Length),
            hum,
            Drift: MathF.Sqrt(driftPower),
            Pinned: PinnedShare(raw[^filtered.Length..]),
            stillMs
        );
    }

    private static float PinnedShare(ReadOnlySpan<float> raw)
    {
        (float low, float high) = (TensorPrimitives.Min(raw), TensorPrimitives.Max(raw));
        float margin = 0.002f * (high - low);
        int pinned = 0;
        foreach (float sample in raw)
        {
            pinned += sample <= low + margin || sample >= high - margin ? 1 : 0;
        }

        return Math.Max(0, pinned - 2f) / (raw.Length - 2);
    }
}
