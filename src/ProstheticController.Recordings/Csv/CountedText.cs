namespace ProstheticController.Recordings.Csv;

/// <summary>Counts a text's lines as they are read, so as to know a last one that has no line break.</summary>
internal sealed class CountedText(TextReader text) : TextReader
{
    private (long Feeds, long Returns) _breaks;
    private bool _isInLine;

    /// <summary>Its number, once the end has been read. Null if there is none.</summary>
    public long? UnendedLine { get; private set; }

    public override int Read(Span<char> buffer)
    {
        Span<char> read = buffer[..text.Read(buffer)];
        _breaks = (_breaks.Feeds + read.Count('\n'), _breaks.Returns + read.Count('\r'));
        _isInLine = read.IsEmpty ? _isInLine : read[^1] is not ('\n' or '\r');
        UnendedLine = _isInLine && text.Peek() < 0 ? 1 + Math.Max(_breaks.Feeds, _breaks.Returns) : null;
        return read.Length;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
