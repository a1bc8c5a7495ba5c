namespace ProstheticController.Clinic.Profiling;

/// <summary>Plays a script to a sensor: its first rest for as long as connecting takes, and then its contractions.</summary>
/// <param name="repeats">The contractions come over and over. Otherwise rest follows them.</param>
internal sealed class ScriptPlayer(OnsetScript script, bool repeats)
{
    private volatile bool _isAsked;
    private volatile bool _hasEnded;
    private int _position;
    private long _played;

    /// <summary>How many frames had been played when the contractions began, less the script's own before them.</summary>
    public long? Offset { get; private set; }

    public bool HasEnded => _hasEnded;

    /// <summary>From any thread.</summary>
    public void Begin() => _isAsked = true;

    public void Next(Span<float> frame)
    {
        if (_isAsked && Offset is null)
        {
            (_position, Offset) = (script.RestFrames, _played - script.RestFrames);
        }
        else if (_position * frame.Length == script.Frames.Length)
        {
            (_position, _hasEnded) = repeats ? (script.RestFrames, false) : (0, true);
        }
        else if (_position == script.RestFrames)
        {
            _position = 0;
        }

        script.Frames.AsSpan(_position++ * frame.Length, frame.Length).CopyTo(frame);
        _played++;
    }
}
