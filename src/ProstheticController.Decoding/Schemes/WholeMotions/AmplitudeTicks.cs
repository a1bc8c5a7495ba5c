using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>
/// Qi's preprocessing: EMG in the top of its band, rectified and averaged over ticks of 20 ms, beside the mean
/// acceleration at each electrode, and the mean products of their signals. It keeps the latest ticks.
/// </summary>
internal sealed class AmplitudeTicks
{
    public const double TickMs = 20;
    public const int Axes = 3;

    // The paper keeps 750 to 950 Hz. A slower sensor gives as wide a band, as high as it has one.
    private const double TopHz = 950;
    private const double WidthHz = 200;

    private readonly FrontEnd _frontEnd;
    private readonly float[] _ticks;
    private readonly float[] _sums;

    public AmplitudeTicks(SensorLayout layout, double mainsHz, int capacity)
    {
        (Channels, Capacity) = (layout.Channels, capacity);
        _frontEnd = new FrontEnd(layout, Band(layout.RateHz, mainsHz));
        _sums = new float[(1 + Axes + Offsets + 1) * Channels];
        _ticks = new float[capacity * _sums.Length];
    }

    public int Channels { get; }

    public int Capacity { get; }

    /// <summary>Going this far round the band from each electrode meets every pair.</summary>
    public int Offsets => Channels / 2;

    /// <summary>Ticks so far.</summary>
    public long Count { get; private set; }

    public static FrontEndSettings Band(double rateHz, double mainsHz)
    {
        var band = new FrontEndSettings(TickMs, TickMs, FrontEndSettings.Default.HighPassHz, TopHz, mainsHz);
        return band with { HighPassHz = Math.Max(band.HighPassHz, band.TopHz(rateHz) - WidthHz) };
    }

    public ReadOnlySpan<float> At(long tick) => Tick(tick)[..Channels];

    /// <summary>Each electrode's value on one axis; NaN where there was no reading.</summary>
    public ReadOnlySpan<float> Acceleration(long tick, int axis) => Tick(tick).Slice((1 + axis) * Channels, Channels);

    /// <summary>Of each electrode's signal with that of the one so many places further round.</summary>
    public ReadOnlySpan<float> Products(long tick, int offset) =>
        Tick(tick).Slice((1 + Axes + offset) * Channels, Channels);

    /// <summary>Takes one frame, and says whether it completes a tick.</summary>
    /// <param name="acceleration">x, y and z of each accelerometer. The electrodes share them out in order.</param>
    public bool Push(ReadOnlySpan<float> emg, ReadOnlySpan<float> acceleration)
    {
        bool completes = _frontEnd.Push(emg);
        ReadOnlySpan<float> filtered = _frontEnd.Filtered;
        int accelerometers = acceleration.Length / Axes;
        for (int channel = 0; channel < Channels; channel++)
        {
            _sums[channel] += Math.Abs(filtered[channel]);
            for (int offset = 0; offset <= Offsets; offset++)
            {
                _sums[((1 + Axes + offset) * Channels) + channel] +=
                    filtered[channel] * filtered[(channel + offset) % Channels];
            }

            for (int axis = 0; axis < Axes; axis++)
            {
                _sums[((1 + axis) * Channels) + channel] +=
                    accelerometers == 0
                        ? float.NaN
                        : acceleration[(Axes * (channel * accelerometers / Channels)) + axis];
            }
        }

        if (completes)
        {
            Span<float> tick = Tick(Count++);
            for (int at = 0; at < _sums.Length; at++)
            {
                (tick[at], _sums[at]) = (_sums[at] / _frontEnd.StepFrames, 0);
            }
        }

        return completes;
    }

    private Span<float> Tick(long tick) => _ticks.AsSpan((int)(tick % Capacity) * _sums.Length, _sums.Length);
}
