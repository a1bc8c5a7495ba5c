namespace ProstheticController.Recordings.Mat;

/// <summary>Holds what has been unpacked from one MAT file, on the disk unless it is small, and limits how much that is.</summary>
internal sealed class UnpackedVariables(InputFile file) : IDisposable
{
    private const int SmallBytes = 1 << 16;

    private readonly List<Stream> _streams = [];
    private double _bytes;

    /// <summary>Makes room for a variable, has it written, and returns it for reading.</summary>
    /// <exception cref="InputException">The file would then be past its limit.</exception>
    public Stream Add(double bytes, Action<Stream> write)
    {
        _bytes += bytes;
        Limits.RequireCompression(_bytes, file.Length, Limits.FreeMatBytes, file.Name);
        Stream stream = bytes <= SmallBytes ? new MemoryStream() : Disk.CreateScratch();
        _streams.Add(stream);
        write(stream);
        return WatchedStream.Until(stream, file.Cancel);
    }

    public void Dispose() => _streams.ForEach(stream => stream.Dispose());
}
