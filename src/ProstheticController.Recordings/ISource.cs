namespace ProstheticController.Recordings;

/// <summary>One format's reader. It holds only a little of its file in memory at a time.</summary>
internal interface ISource : IDisposable
{
    RecordingInfo Info { get; }

    /// <summary>That of the row last read; null where nothing was cued.</summary>
    Cue? Cue { get; }

    /// <summary>Fills in the next row, with NaN for a lost sample, or returns false at the end.</summary>
    /// <exception cref="InputException">The file is damaged there.</exception>
    bool Read(Span<float> row);
}
