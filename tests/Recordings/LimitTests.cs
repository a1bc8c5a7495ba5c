using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class LimitTests(LargeMatFiles files) : IClassFixture<LargeMatFiles>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("one-chunk.mat", "128 MB in one chunk, more than the limit of 64 MB")]
    [InlineData("lying-chunk.mat", "is damaged")]
    [InlineData("many-chunks.mat", "unpacks to 300 MB, more than the limit of 256 MB or 100 times its own size")]
    [InlineData("unwritten.mat", "limit of 256 MB")]
    [InlineData("version-7.mat", "limit of 256 MB")]
    public void A_MAT_file_that_unpacks_to_too_much_is_refused_before_it_has(string name, string cause)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Samples.Refusal(files[name]));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    [Theory]
    [InlineData("contiguous.mat")]
    [InlineData("channel-chunks.mat")]
    [InlineData("uneven-chunks.mat")]
    [InlineData("newest.mat")]
    public void A_long_signal_is_the_same_however_it_was_cut_into_chunks(string name)
    {
        using RecordingReader plain = new(files["signal.mat"]),
            chunked = new(files[name]);
        Assert.True(plain.ReadToEnd().AsSpan().SequenceEqual(chunked.ReadToEnd()));
    }

    [Theory]
    [InlineData("signal.mat")]
    [InlineData("uneven-chunks.mat")]
    [InlineData("csv")]
    [InlineData("bdf")]
    public void Reading_ends_when_it_is_cancelled_before_or_on_the_way(string kind)
    {
        string path = files[kind];
        if (kind is "csv" or "bdf")
        {
            Child
                .Prosthetic("convert", files["signal.mat"], path = _scratch[$"signal.{kind}"], "--rate", "1000")
                .Succeeded();
        }

        using var cancel = new CancellationTokenSource();
        var options = new ReadOptions { Cancel = cancel.Token };
        using var recording = new RecordingReader(path, options);
        cancel.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(recording.ReadToEnd);
        Assert.ThrowsAny<OperationCanceledException>(() => new RecordingReader(path, options));
    }

    [Theory]
    [InlineData("TERM", "inspect")]
    [InlineData("INT", "restore")]
    public void A_signal_ends_the_wait_for_a_pipe_and_leaves_no_temporary_file(string signal, string verb)
    {
        string temporary = Directory.CreateDirectory(_scratch["tmp"]).FullName;
        Child.Run("mkfifo", _scratch["pipe"]).Succeeded();
        using var writer = new FileStream(_scratch["pipe"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        using var child = new Child(
            [
                Child.Executable,
                verb,
                _scratch["pipe"],
                .. verb == "restore" ? ["--state", _scratch["state"]] : (string[])[],
            ],
            ("TMPDIR", temporary)
        );
        Eventually.Holds(() => Directory.GetFiles(temporary, "*.tmp").Length > 0);
        child.Signal(signal);
        Assert.Equal(130, child.Finish().ExitCode);
        Assert.Empty(Directory.GetFiles(temporary, "*.tmp"));
    }
}
