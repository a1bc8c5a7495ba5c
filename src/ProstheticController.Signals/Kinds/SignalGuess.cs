namespace ProstheticController.Signals.Kinds;

/// <summary>Tells envelopes from raw EMG as the frames come in, in constant memory.</summary>
/// <remarks>
/// Raw EMG changes as much in a hundredth of a second as it does in half a second, and an envelope far less. An envelope
/// at rest shows nothing, so it is only known once a muscle has contracted.
/// </remarks>
internal sealed class SignalGuess(int channels, double rateHz)
{
    private const double BriefMs = 10;
    private const double LongMs = 400;

    /// <summary>Of the squared changes. It is about 1 for raw EMG, and several hundred for a clinical electrode.</summary>
    private const double LeastSlowness = 4;

    /// <summary>An envelope goes below zero by no more than this share of its range.</summary>
    private const double MostBelowZero = 0.1;

    /// <summary>Beside an envelope, a channel whose squared changes are less than this share is only a converter's noise.</summary>
    private const double Faint = 0.002;

    private readonly int _briefFrames = new SensorLayout(channels, rateHz).FramesIn(BriefMs);
    private readonly int _longFrames = new SensorLayout(channels, rateHz).FramesIn(LongMs);
    private readonly ChannelTrend[] _courses = [.. Enumerable.Range(0, channels).Select(_ => new ChannelTrend())];
    private float[]? _recent;
    private long _frames;

    /// <summary>Raw EMG, unless the rate is too low for that or most of the live channels have shown an envelope.</summary>
    public SignalKind Kind
    {
        get
        {
            ChannelTrend[] envelopes = [.. _courses.Where(course => course.IsEnvelope)];
            double faint = Faint * envelopes.Select(course => course.Slow).DefaultIfEmpty().Max();
            return envelopes.Length > _courses.Except(envelopes).Count(course => course.Fast > faint)
                ? SignalKind.Envelope
                : SignalKind.At(rateHz);
        }
    }

    /// <summary>Some channel has changed, so <see cref="Kind"/> is more than a default.</summary>
    public bool HasSeenChange => _courses.Any(course => course.Most > course.Least);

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
            _recent.AsSpan((int)((_frames + _longFrames - frames) % _longFrames) * channels, channels);
        Span<float> brief = Ago(_briefFrames);
        Span<float> oldest = Ago(_longFrames);
        for (int channel = 0; channel < channels && _frames >= _longFrames; channel++)
        {
            _courses[channel].Add(frame[channel], brief[channel], oldest[channel]);
        }

        frame[..channels].CopyTo(oldest);
        _frames++;
    }

    private sealed class ChannelTrend
    {
        public double Fast { get; private set; }

        public double Slow { get; private set; }

        public double Least { get; private set; } = double.PositiveInfinity;

        public double Most { get; private set; } = double.NegativeInfinity;

        public bool IsEnvelope => Slow > LeastSlowness * Fast && Least >= -MostBelowZero * (Most - Least);

        public void Add(float now, float brief, float oldest)
        {
            if (!FrontEnd.IsLost(now) && !FrontEnd.IsLost(brief) && !FrontEnd.IsLost(oldest))
            {
                Fast += (double)(now - brief) * (now - brief);
                Slow += (double)(now - oldest) * (now - oldest);
                (Least, Most) = (Math.Min(Least, now), Math.Max(Most, now));
            }
        }
    }
}
