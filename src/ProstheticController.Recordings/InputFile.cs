namespace ProstheticController.Recordings;

/// <summary>A file that can be read more than once, and at several places at a time, even if it came through a pipe.</summary>
/// <param name="content">Is taken over. It may be what the named file has been turned into.</param>
internal sealed class InputFile(string path, FileStream content, CancellationToken cancel) : IDisposable
{
    private readonly FileStream _first = content;

    public InputFile(string path, string kind, CancellationToken cancel)
        : this(path, UserFile.OpenRead(path, kind, cancel), cancel) { }

    /// <summary>As the user gave it.</summary>
    public string Name => path;

    /// <summary>Where its bytes are on the disk.</summary>
    public string Location => _first.Name;

    public long Length => _first.Length;

    /// <summary>Ends any reading of it.</summary>
    public CancellationToken Cancel => cancel;

    public Stream Open() =>
        WatchedStream.Until(
            new FileStream(Location, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16),
            cancel
        );

    /// <summary>Reads no more than is asked for, which suits small parts that lie far apart.</summary>
    public int ReadAt(long offset, Span<byte> bytes)
    {
        cancel.ThrowIfCancellationRequested();
        return RandomAccess.Read(_first.SafeFileHandle, bytes, offset);
    }

    /// <summary>The first bytes, by which a format is known.</summary>
    public byte[] Head()
    {
        byte[] head = new byte[Math.Min(256, _first.Length)];
        _first.Position = 0;
        _first.ReadExactly(head);
        return head;
    }

    public void Dispose() => _first.Dispose();
}
