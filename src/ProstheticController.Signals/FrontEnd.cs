namespace ProstheticController.Signals;

/// <summary>
/// Filters a stream and cuts it into windows. It counts frames and knows no clock, so its output does not depend on
/// how they were delivered. Fitting, replay and the live loop all use it.
/// </summary>
public sealed class FrontEnd
{
    /// <summary>Beyond any sensor in any unit, yet small enough that a window's sum of squares fits a float.</summary>
    private const float LargestSample = 1e15f;

    private readonly FilterBank _filters;
    private readonly History _history;
    private readonly float[] _baseline;
    private readonly float[] _lastValid;
    private readonly float[] _filtered;

    /// <summary>An envelope below its zero, as from a broken lead, must not pass for a level.</summary>
    private readonly float _least;

    public FrontEnd(SensorLayout layout, FrontEndSettings settings)
    {
        WindowFrames = FramesUntilWindow = layout.FramesIn(settings.WindowMs);
        StepFrames = layout.FramesIn(settings.StepMs);

        _filters = new FilterBank(settings.KindAt(layout).Filters(settings, layout.RateHz), layout.Channels);
        _history = new History(layout.Channels, WindowFrames);
        _baseline = [.. Enumerable.Repeat(settings.KindAt(layout).Zero(settings) ?? float.NaN, layout.Channels)];
        _least = settings.Envelope is null ? float.NegativeInfinity : 0;
        _lastValid = new float[layout.Channels];
        _filtered = new float[layout.Channels];
    }

    public int WindowFrames { get; }

    public int StepFrames { get; }

    public int FramesUntilWindow { get; private set; }

    /// <summary>Frames taken so far.</summary>
    public long Frames { get; private set; }

    /// <summary>The latest filtered samples; valid until the next <see cref="Push"/>.</summary>
    public Window Window => _history.Latest;

    /// <summary>The latest filtered frame.</summary>
    public ReadOnlySpan<float> Filtered => _filtered;

    /// <summary>The latest frame as it entered the filters: measured from the first, and with no lost sample.</summary>
    internal ReadOnlySpan<float> Unfiltered => _lastValid;

    /// <summary>The channels whose sample in the latest frame was lost.</summary>
    internal ChannelSet Lost { get; private set; }

    /// <summary>NaN marks a lost sample. An infinite or absurd one is taken as lost too.</summary>
    public static bool IsLost(float sample) => !(Math.Abs(sample) <= LargestSample);

    /// <summary>Takes one frame, and says whether it completes a window.</summary>
    public bool Push(ReadOnlySpan<float> frame)
    {
        Lost = default;
        for (int channel = 0; channel < _filtered.Length; channel++)
        {
            // A lost sample repeats the one before it: a NaN would stay in the filters for good.
            if (IsLost(frame[channel]))
            {
                Lost = Lost.With(channel);
            }
            else
            {
                if (float.IsNaN(_baseline[channel]))
                {
                    _baseline[channel] = frame[channel];
                }

                _lastValid[channel] = Math.Max(_least, frame[channel] - _baseline[channel]);
            }
        }

        _filters.Filter(_lastValid, _filtered);
        _history.Add(_filtered);
        Frames++;
        if (--FramesUntilWindow > 0)
        {
            return false;
        }

        FramesUntilWindow = StepFrames;
        return true;
    }
}
