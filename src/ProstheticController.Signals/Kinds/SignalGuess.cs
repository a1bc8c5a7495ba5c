namespace ProstheticController.Signals.Kinds;

/// <summary>Tells envelopes from raw EMG as the frames come in, in constant memory.</summary>
/// <remarks>
/// Raw EMG changes as much in a hundredth of a second as it does in half a second, and an envelope far less. An envelope
/// at rest shows nothing, so it is only known once a muscle has contracted. Each channel is judged by itself.
/// </remarks>
internal sealed class SignalGuess(int channels, double rateHz)
{
    private const double BriefMs = 10;
    private const double LongMs = 400;

    /// <summary>Whole cycles of both 50 and 60 Hz, so a change over this long has no hum in it.</summary>
    private const double HumMs = 100;

    /// <summary>Beside an envelope, a channel whose squared changes are less than this share is only a converter's noise.</summary>
    private const double Faint = 0.002;

    private readonly int _briefFrames = new SensorLayout(channels, rateHz).FramesIn(BriefMs);
    private readonly int _longFrames = new SensorLayout(channels, rateHz).FramesIn(LongMs);
    private readonly int _humFrames = new SensorLayout(channels, rateHz).FramesIn(HumMs);
    private readonly ChannelTrend[] _courses = Trends(new(channels, rateHz));
    private float[]? _recent;
    private long _frames;

    /// <summary>Raw EMG, unless the rate is too low for that or most of the live channels have shown an envelope.</summary>
    public SignalKind Kind
    {
        get
        {
            ChannelTrend[] envelopes = [.. _courses.Where(course => course.IsEnvelope)];
            double faint = Faint * envelopes.Select(course => course.Slow).DefaultIfEmpty().Max();
            return
                envelopes.Length
                > _courses.Except(envelopes).Count(course => course.Fast > faint || course.IsPlainlyRaw)
                ? SignalKind.Envelope
                : SignalKind.At(rateHz);
        }
    }

    /// <summary>Some channel has kept changing, so <see cref="Kind"/> is more than a default.</summary>
    public bool HasSeenChange => _courses.Any(course => course.HasChangedForLong);

    /// <param name="recordings">Raw frames, one after another.</param>
    public static SignalKind Of(IEnumerable<float[]> recordings, SensorLayout layout)
    {
        var guess = new SignalGuess(layout.Channels, layout.RateHz);
        foreach (float[] frames in recordings)
        {
            // Each recording may have an offset of its own.
            guess._frames = 0;
            for (int at = 0; at < frames.Length; at += layout.Channels)
            {
                guess.Push(frames.AsSpan(at, layout.Channels));
            }
        }

        return guess.Kind;
    }

    /// <param name="frame">The EMG, and anything after it.</param>
    public void Push(ReadOnlySpan<float> frame)
    {
        // Some files that can be inspected are far faster than any sensor, and none of those holds envelopes.
        if (rateHz > 10 * SensorLayout.MaxRateHz)
        {
            return;
        }

        _recent ??= new float[_longFrames * channels];
        Span<float> Ago(int frames) =>
            _recent.AsSpan(
                (int)((_frames + _longFrames - Math.Min(frames, _longFrames)) % _longFrames) * channels,
                channels
            );
        Span<float> brief = Ago(_briefFrames);
        Span<float> oldest = Ago(_longFrames);
        Span<float> middle = Ago(_longFrames / 2);
        Span<float> twiceMiddle = Ago(2 * (_longFrames / 2));
        Span<float> early = Ago(_humFrames);
        Span<float> earlier = Ago(_humFrames + _briefFrames);
        for (int channel = 0; channel < channels && _frames >= _longFrames; channel++)
        {
            float now = frame[channel];
            _courses[channel]
                .Add(
                    now,
                    fast: now - brief[channel],
                    slow: now - oldest[channel],
                    bend: now - middle[channel] - (middle[channel] - twiceMiddle[channel]),
                    ripple: now - brief[channel] - (early[channel] - earlier[channel])
                );
        }

        frame[..channels].CopyTo(oldest);
        _frames++;
    }

    private static ChannelTrend[] Trends(SensorLayout layout) =>
        [
            .. Enumerable
                .Range(0, layout.Channels)
                .Select(_ => new ChannelTrend(layout.FramesIn(BriefMs), layout.FramesIn(LongMs / 2))),
        ];
}
