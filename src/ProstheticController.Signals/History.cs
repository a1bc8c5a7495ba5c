namespace ProstheticController.Signals;

/// <summary>The latest frames of a stream.</summary>
/// <remarks>Each sample is stored twice, one length apart, so that the latest are always contiguous.</remarks>
internal sealed class History(int channels, int length)
{
    private readonly float[] _samples = new float[2 * channels * length];
    private int _oldest;

    public Window Latest => new(_samples.AsSpan(_oldest), channels, length, stride: 2 * length);

    public void Add(ReadOnlySpan<float> frame)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            int at = (2 * channel * length) + _oldest;
            _samples[at] = _samples[at + length] = frame[channel];
        }

        _oldest = _oldest + 1 == length ? 0 : _oldest + 1;
    }
}
