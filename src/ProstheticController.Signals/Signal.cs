namespace ProstheticController.Signals;

/// <summary>A whole recording after the live filters, from which fitting cuts windows wherever it likes.</summary>
public sealed class Signal
{
    private readonly float[] _samples;
    private readonly int[] _lostBefore;

    /// <param name="frames">Raw frames, one after another.</param>
    public Signal(ReadOnlySpan<float> frames, SensorLayout layout, FrontEndSettings settings)
    {
        Layout = layout;
        Length = frames.Length / layout.Channels;
        _samples = new float[frames.Length];
        _lostBefore = new int[Length + 1];
        var frontEnd = new FrontEnd(layout, settings);
        for (int at = 0; at < Length; at++)
        {
            ReadOnlySpan<float> frame = frames.Slice(at * layout.Channels, layout.Channels);
            frontEnd.Push(frame);
            _lostBefore[at + 1] = _lostBefore[at];
            for (int channel = 0; channel < layout.Channels; channel++)
            {
                _samples[(channel * Length) + at] = frontEnd.Filtered[channel];
                _lostBefore[at + 1] += FrontEnd.IsLost(frame[channel]) ? 1 : 0;
            }
        }
    }

    /// <param name="filtered">Each channel's samples, which have been through the front end already.</param>
    internal Signal(IEnumerable<IEnumerable<float>> filtered, SensorLayout layout)
    {
        (Layout, _samples) = (layout, [.. filtered.SelectMany(channel => channel)]);
        Length = _samples.Length / layout.Channels;
        _lostBefore = new int[Length + 1];
    }

    public SensorLayout Layout { get; }

    public int Length { get; }

    public Window Whole => Cut(Length, Length);

    /// <summary>The <paramref name="length"/> frames before frame <paramref name="end"/>.</summary>
    public Window Cut(int end, int length) =>
        new(_samples.AsSpan(end - length), Layout.Channels, length, stride: Length);

    /// <summary>Whether that cut has no lost sample.</summary>
    public bool IsIntact(int end, int length) => _lostBefore[end] == _lostBefore[end - length];
}
