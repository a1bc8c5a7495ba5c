using ProstheticController.Signals.Kinds;

namespace ProstheticController.Signals.Electrodes;

/// <summary>
/// Judges each electrode's contact as the frames come in, without a calibration: beside the other channels, or beside
/// its own quietest rest if it has none. It allocates, so it is not for the control thread.
/// </summary>
/// <param name="known">The kind of signal, unless that is to be found out from the frames.</param>
internal sealed class ContactWatch(SensorLayout layout, SignalKind? known = null)
{
    /// <summary>Times the others' size. A muscle that is slow to relax gives up to about 18.</summary>
    private const float StandsOut = 20;

    /// <summary>To name a fault, or to clear it.</summary>
    private const int ReadingsInARow = 2;

    /// <summary>Ten seconds.</summary>
    private const int ReadingsToReseat = 20;

    private readonly Record[] _records = new Record[layout.Channels];
    private readonly float[] _frames = new float[layout.FramesIn(ContactReading.SpanMs) * layout.Channels];
    private readonly float[] _steps = [.. Enumerable.Repeat(float.PositiveInfinity, layout.Channels)];
    private readonly SignalGuess _guess = new(layout.Channels, layout.RateHz);
    private int _filled;
    private int _readings;

    public SignalKind Kind => known ?? _guess.Kind;

    public ElectrodeFaults Faults { get; private set; }

    /// <summary>Those that are neither judged nor compared with.</summary>
    public ChannelSet Ignored { get; private set; }

    /// <summary>It has seen enough to name a fault.</summary>
    public bool HasJudged => _readings >= ReadingsInARow;

    /// <param name="frame">The EMG, and anything after it.</param>
    public void Push(ReadOnlySpan<float> frame, Activity activity)
    {
        frame[..layout.Channels].CopyTo(_frames.AsSpan(_filled));
        _filled = (_filled + layout.Channels) % _frames.Length;
        _guess.Push(frame);
        if (_filled == 0)
        {
            Judge(ContactReading.Take(_frames, layout, Kind)[0], activity);
        }
    }

    /// <summary>Begins a new reading, so that none spans two activities.</summary>
    public void Restart() => _filled = 0;

    /// <summary>Takes a fault that was found in another way. It stands until the channel's swing has changed.</summary>
    public void Name(int channel, ElectrodeFault fault, float swing)
    {
        _records[channel] = _records[channel] with { Fault = fault, BadSwing = swing, Streak = 0 };
        Publish();
    }

    public void Ignore(ChannelSet channels)
    {
        Ignored = Ignored.With(channels);
        Publish();
    }

    private void Judge(ContactReading[] readings, Activity activity)
    {
        for (int channel = 0; channel < readings.Length; channel++)
        {
            _steps[channel] = Math.Min(_steps[channel], readings[channel].Step);
        }

        _readings = Math.Min(_readings + 1, ReadingsInARow);
        for (int channel = 0; channel < readings.Length; channel++)
        {
            ref Record record = ref _records[channel];
            ContactReading now = readings[channel];
            ElectrodeFault sign = Sign(channel, readings, activity);

            // A fault that showed only in a contraction, or beside the others, has not gone just because those have.
            bool hasChanged = now.Swing < record.BadSwing / 2 || now.Swing > 2 * record.BadSwing;

            // A mended envelope at rest looks like a dead one, so after a while only the motions can tell.
            record.Waited = record.Fault == ElectrodeFault.None ? 0 : record.Waited + 1;
            hasChanged |= Kind.IsSmooth && record.Waited >= ReadingsToReseat;
            bool disagrees =
                record.Fault == ElectrodeFault.None
                    ? sign != ElectrodeFault.None
                    : sign == ElectrodeFault.None && hasChanged;
            record.Streak = disagrees ? record.Streak + 1 : 0;
            if (record.Streak == ReadingsInARow)
            {
                (record.Fault, record.Streak) = (sign, 0);
                record.BadSwing = sign == ElectrodeFault.LostSamples ? 0 : now.Swing;
            }

            if (now.Swing > 0 && !now.IsMostlyLost)
            {
                record.Quietest = Math.Min(record.Quietest ?? now.Swing, now.Swing);
            }
        }

        Publish();
    }

    private ElectrodeFault Sign(int channel, ContactReading[] readings, Activity activity)
    {
        ContactReading now = readings[channel];
        ChannelSet unfit = Faults.Failed.With(Ignored).With(channel);
        ContactReading[] others = [.. readings.Where((other, at) => !unfit.Contains(at) && other.Swing > 0)];
        if (now.IsMostlyLost)
        {
            return ElectrodeFault.LostSamples;
        }

        // An envelope at rest may not change at all, and only the motions show how large it should be.
        if (Kind.IsSmooth || (known is null && !_guess.HasSeenChange))
        {
            return ElectrodeFault.None;
        }

        if (readings.All(reading => reading.Swing == 0) || ContactSigns.IsFlat(now, others, _steps, channel))
        {
            return ElectrodeFault.FlatLine;
        }

        if (ContactSigns.IsSaturated(now, activity, _steps, channel))
        {
            return ElectrodeFault.Saturation;
        }

        float usual =
            others.Length > 0
                ? ContactSigns.Middling(others.Select(other => other.Swing))
                : _records[channel].Quietest ?? now.Swing;
        if (now.Swing <= StandsOut * Math.Max(usual, ContactSigns.UsualCount(_steps)))
        {
            return ElectrodeFault.None;
        }

        // A contraction stands out from rest too, though seldom from its neighbours.
        ElectrodeFault interference = ContactSigns.Interference(now, activity);
        bool cannotBeMuscle = activity == Activity.Resting || (activity == Activity.Unknown && others.Length > 0);
        return interference == ElectrodeFault.None && cannotBeMuscle ? ElectrodeFault.Noise : interference;
    }

    private void Publish() =>
        Faults = Enumerable
            .Range(0, layout.Channels)
            .Where(channel => !Ignored.Contains(channel))
            .Aggregate(default(ElectrodeFaults), (faults, channel) => faults.With(channel, _records[channel].Fault));

    private struct Record
    {
        public ElectrodeFault Fault;

        /// <summary>Its swing when the fault was named.</summary>
        public float BadSwing;

        /// <summary>Readings in a row that speak against <see cref="Fault"/>, or for one if it has none.</summary>
        public int Streak;

        /// <summary>Readings since the fault was named.</summary>
        public int Waited;
        public float? Quietest;
    }
}
