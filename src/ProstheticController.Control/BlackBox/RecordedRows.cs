using ProstheticController.Recordings;

namespace ProstheticController.Control.Records;

/// <summary>Some of a black box's slower signals, which have a row for each decision.</summary>
/// <exception cref="InputException">The box lacks one of them.</exception>
internal sealed class RecordedRows(RecordingReader box, string[] names) : IDisposable
{
    private readonly RecordingReader _signals = box.Beside(new ReadOptions { Channels = string.Join(',', names) });
    private readonly float[] _row = new float[names.Length];
    private long _rows;

    /// <summary>That of the decision at a time, which must not go back. Null past the end.</summary>
    public float[]? At(double timeS)
    {
        // A row holds what stood at the end of its stretch of frames.
        long row = (long)((timeS - (0.5 / box.RateHz)) * _signals.RateHz);
        while (_rows <= row && _signals.Read(_row))
        {
            _rows++;
        }

        return _rows > row ? _row : null;
    }

    public void Dispose() => _signals.Dispose();
}
