namespace ProstheticController.Recordings;

/// <summary>Takes over a stream that can seek, and lets someone object to each read by throwing.</summary>
/// <param name="beforeRead">Is given the number of bytes that are asked for.</param>
internal sealed class WatchedStream(Stream inner, Action<int> beforeRead, bool leaveOpen = false) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    /// <summary>The same stream, whose reads end in <see cref="OperationCanceledException"/> once that is asked for.</summary>
    public static Stream Until(Stream inner, CancellationToken cancel, bool leaveOpen = false) =>
        new WatchedStream(inner, _ => cancel.ThrowIfCancellationRequested(), leaveOpen);

    public override int Read(Span<byte> buffer)
    {
        beforeRead(buffer.Length);
        return inner.Read(buffer);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() => inner.Flush();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing && !leaveOpen)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
