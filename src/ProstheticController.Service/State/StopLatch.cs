using System.Security.Cryptography;
using System.Text;
using ProstheticController.Control.Loop;
using ProstheticController.Recordings;

namespace ProstheticController.Service.State;

/// <summary>Keeps a stop over a crash, so that a restart that nobody asked for cannot arm the limb.</summary>
/// <remarks>
/// The file <c>armed</c> is made at the start, and a stop cuts it to no length, which needs no free space. The file
/// <c>stopped</c> says the same to people, scripts and earlier releases. If the disk takes neither, a file in memory
/// stands in until it does. Any one of the three keeps the limb stopped.
/// </remarks>
internal sealed class StopLatch
{
    public const string StoppedFile = "stopped";

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    /// <summary>How long an answer waits for a disk that may be hung.</summary>
    private static readonly TimeSpan DiskPatience = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private readonly ControlLoop _loop;
    private readonly TimeProvider _time;
    private readonly string _armed;
    private readonly string _stopped;
    private readonly string _inMemory;
    private (bool IsStopped, long At) _tried;
    private bool _isReleased;
    private volatile string? _problem;

    /// <param name="memory">A folder that is not on the disk; by default the service's own, or the system's.</param>
    public StopLatch(StateFolder folder, ControlLoop loop, TimeProvider time, string? memory = null)
    {
        (_loop, _time, _armed, _stopped) = (loop, time, folder["armed"], folder[StoppedFile]);
        memory ??= Environment.GetEnvironmentVariable("RUNTIME_DIRECTORY")
            ?? (Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath());
        byte[] name = SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFullPath(_stopped)));
        _inMemory = Path.Combine(memory, $"prosthetic-stopped-{Convert.ToHexStringLower(name, 0, 8)}");

        bool wasStopped =
            File.Exists(_stopped) || File.Exists(_inMemory) || new FileInfo(_armed) is { Exists: true, Length: 0 };
        Keep(wasStopped);

        // A disk that fails now may also have failed to take a stop before the crash.
        if (wasStopped || _problem is not null)
        {
            loop.Stop();
        }
    }

    /// <summary>What the disk would not take, for as long as it does not. Any thread may read it.</summary>
    public string? Problem => _problem;

    /// <summary>Brings the disk up to date. Any thread may call it.</summary>
    public void Follow()
    {
        lock (_lock)
        {
            bool isStopped = _loop.IsStopped;
            bool isRetryDue = _problem is not null && _time.GetElapsedTime(_tried.At) >= RetryAfter;
            if (!_isReleased && (isStopped != _tried.IsStopped || isRetryDue))
            {
                Keep(isStopped);
            }
        }
    }

    /// <inheritdoc cref="Follow"/>
    public Task FollowAsync() => Task.WhenAny(Task.Run(Follow), Task.Delay(DiskPatience));

    /// <summary>After a clean exit, the next start is somebody's decision.</summary>
    public void Release()
    {
        lock (_lock)
        {
            _isReleased = true;
            Keep(isStopped: false);
        }
    }

    private static void Create(string path)
    {
        if (!File.Exists(path))
        {
            Disk.Create(path, ownerOnly: true, FileMode.CreateNew).Dispose();
            Disk.FlushFolderOf(path);
        }
    }

    /// <summary>A disk that fails must not end control. Returns why it failed.</summary>
    private static string? Try(Action write)
    {
        try
        {
            write();
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.Message.TrimEnd('.');
        }
    }

    private void Keep(bool isStopped)
    {
        _tried = (isStopped, _time.GetTimestamp());
        _problem = isStopped ? KeepStopped() : KeepArmed();
    }

    private string? KeepStopped()
    {
        (string? cutting, string? naming) = (Try(() => SetArmed(length: 0)), Try(() => Create(_stopped)));
        if (cutting is null || naming is null)
        {
            return null;
        }

        string danger = Try(() => Create(_inMemory)) is null ? "a power cut" : "a crash or a power cut";
        return $"the stop is not on the disk ({cutting}), so {danger} may arm the limb; take the limb off before switching on again, and mend the disk";
    }

    private string? KeepArmed()
    {
        string?[] failures =
        [
            Try(() => SetArmed(length: 1)),
            Try(() => Remove(_stopped)),
            Try(() => Remove(_inMemory)),
        ];
        return failures.OfType<string>().FirstOrDefault() is { } failure
            ? $"the disk cannot keep track of stops ({failure}), so the limb may start stopped; free some space, or mend the disk"
            : null;

        static void Remove(string path)
        {
            if (File.Exists(path))
            {
                File.Delete(path);
                Disk.FlushFolderOf(path);
            }
        }
    }

    /// <summary>Nothing is written into it, so it takes no block of the disk.</summary>
    private void SetArmed(long length)
    {
        Create(_armed);
        using var file = new FileStream(_armed, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        file.SetLength(length);
        file.Flush(flushToDisk: true);
    }
}
