namespace ProstheticController.Recordings.Edf;

/// <summary>Turns runs of lost samples into annotations, since BDF has no NaN.</summary>
/// <param name="joinFrames">Runs closer than this are marked as one, which bounds how many annotations there can be.</param>
public sealed class GapFinder(int channels, double rateHz, int joinFrames = 0)
{
    private readonly bool[] _lost = new bool[channels];
    private long _frames;
    private (long From, long To)? _run;

    /// <summary>Takes each frame in turn, and returns a gap once it has ended or its channels have changed.</summary>
    public Annotation? Push(ReadOnlySpan<float> frame)
    {
        (bool any, bool same) = (false, true);
        for (int channel = 0; channel < channels; channel++)
        {
            bool lost = Signals.FrontEnd.IsLost(frame[channel]);
            (any, same) = (any || lost, same && lost == _lost[channel]);
        }

        Annotation? ended =
            _run is { } run && (joinFrames == 0 ? !same : !any && _frames - run.To >= joinFrames) ? End() : null;
        for (int channel = 0; channel < channels && any; channel++)
        {
            _lost[channel] |= Signals.FrontEnd.IsLost(frame[channel]);
        }

        _run = any ? (_run?.From ?? _frames, _frames + 1) : _run;
        _frames++;
        return ended;
    }

    /// <summary>Returns the gap under way, if there is one. If it goes on, the rest is another.</summary>
    public Annotation? End()
    {
        if (_run is not (long from, long to))
        {
            return null;
        }

        string numbers = _lost.Contains(false)
            ? string.Concat(_lost.Select((lost, channel) => lost ? $" {channel + 1}" : ""))
            : "";
        _run = null;
        Array.Clear(_lost);
        return new(from / rateHz, (to - from) / rateHz, Annotation.Gap + numbers);
    }
}
