using System.Text;
using ProstheticController.Recordings;

namespace ProstheticController.Service.State;

/// <summary>Where one service keeps its keys and its wearers, or one folder within that. Only its user can read it.</summary>
internal sealed class StateFolder : IDisposable
{
    /// <summary>Of every JSON file here.</summary>
    public const int Version = 1;

    private readonly FileStream? _lock;
    private readonly bool _isTemporary;

    private readonly StateFolder? _outer;

    // It starts from the time, so that no two runs count alike.
    private long _changes = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    private StateFolder(string path, StateFolder? outer = null) => (Path, _outer) = (path, outer);

    /// <exception cref="InputException">It cannot be written, or another service has it.</exception>
    private StateFolder(string path, bool isTemporary)
    {
        (Path, _isTemporary) = (path, isTemporary);
        try
        {
            Disk.CreatePrivateFolder(path);
            _lock = new FileStream(this["lock"], FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);

            RemoveDrafts();
            Staging.Finish(this);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{path}: cannot hold the state ({error.Message.TrimEnd('.')})",
                "stop the controller that is using it, or name another with --state",
                error
            );
        }
    }

    /// <summary>Follows each step that changes the disk, in this folder or in one within it.</summary>
    public event Action? Changed;

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>Grows with each such step, so that a page knows when to look again.</summary>
    public long Changes => _outer?.Changes ?? Interlocked.Read(ref _changes);

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>What is tuned on the simulator must never reach a real limb, so each has a folder of its own.</summary>
    public static string UsualPath(bool isDemonstration) =>
        System.IO.Path.Combine(
            Environment.GetEnvironmentVariable("XDG_STATE_HOME") is ['/', ..] home
                ? home
                : System.IO.Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.UserProfile,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    ".local",
                    "state"
                ),
            isDemonstration ? "prosthetic-demo" : "prosthetic"
        );

    /// <exception cref="InputException">It cannot be used, and the config names it or has a real limb, which needs its tuning.</exception>
    public static StateFolder Open(Config config, Action<string> note)
    {
        try
        {
            return new StateFolder(config.StatePath ?? UsualPath(config.IsDemonstration), isTemporary: false);
        }
        catch (InputException) when (config is { StatePath: null, IsLimbVirtual: true })
        {
            var spare = new StateFolder(
                Directory.CreateTempSubdirectory("prosthetic-state-").FullName,
                isTemporary: true
            );
            note(
                $"{UsualPath(config.IsDemonstration)} is in use or cannot be written, so its tuning does not apply and nothing will be kept; name a folder with --state"
            );
            return spare;
        }
    }

    /// <summary>For a folder that is only looked into, or that nobody else knows of. It takes no lock.</summary>
    public static StateFolder Visit(string path) => new(path);

    /// <summary>Whether a controller has it.</summary>
    public static bool IsInUse(string path)
    {
        try
        {
            File.OpenRead(System.IO.Path.Combine(path, "lock")).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    /// <summary>A folder within this one, which need not exist.</summary>
    public StateFolder Inner(string name) => new(this[name], this);

    /// <summary>Makes the folder, and any on the way to it.</summary>
    public StateFolder Made()
    {
        if (!Directory.Exists(Path))
        {
            _outer?.Made();
            Disk.CreatePrivateFolder(Path);
            Disk.FlushFolderOf(Path);
            CountChange();
        }

        return this;
    }

    /// <summary>Renames a file or a folder in one step, which needs no free space. A file replaces any that is there.</summary>
    public void Move(string name, string toPath)
    {
        if (Directory.Exists(this[name]))
        {
            Directory.Move(this[name], toPath);
        }
        else
        {
            File.Move(this[name], toPath, overwrite: true);
        }

        Disk.FlushFolderOf(toPath);
        CountChange();
    }

    /// <summary>Removes a file, or a folder with all that is in it, if there is one.</summary>
    public void Remove(string name)
    {
        if (Directory.Exists(this[name]))
        {
            Directory.Delete(this[name], recursive: true);
        }
        else if (File.Exists(this[name]))
        {
            File.Delete(this[name]);
        }
        else
        {
            return;
        }

        Disk.FlushFolderOf(this[name]);
        CountChange();
    }

    /// <summary>Removes what a killed service was writing. The folder may hold other people's files too.</summary>
    public void RemoveDrafts() => Array.ForEach([.. Names("*.tmp").Where(UserFile.IsDraft)], Remove);

    /// <summary>The names of the folders within it, in order.</summary>
    public string[] InnerNames() =>
        Directory.Exists(Path)
            ?
            [
                .. new DirectoryInfo(Path)
                    .EnumerateDirectories()
                    .Select(each => each.Name)
                    .Order(StringComparer.Ordinal),
            ]
            : [];

    /// <summary>The names of the files that match a pattern, in order.</summary>
    public string[] Names(string pattern = "*") =>
        [.. new DirectoryInfo(Path).EnumerateFiles(pattern).Select(file => file.Name).Order(StringComparer.Ordinal)];

    /// <summary>Returns null if there is no such file.</summary>
    /// <exception cref="InputException">It is damaged, or newer than this program.</exception>
    public T? Read<T>(string name)
        where T : class => System.IO.Path.Exists(this[name]) ? StateFile.Read<T>(this[name]) : null;

    /// <summary>For the check of what has been read.</summary>
    /// <exception cref="InputException">It does not hold.</exception>
    public void Require(string name, bool isWhole)
    {
        if (!isWhole)
        {
            throw new InputException($"{this[name]}: is damaged", "restore it");
        }
    }

    /// <summary>When this returns the file is on the disk; until then the old one is.</summary>
    public void Write<T>(string name, T value) => WriteText(name, StateFile.TextOf(value));

    public void WriteText(string name, string text) =>
        Save(name, stream => stream.Write(Encoding.UTF8.GetBytes($"{text}\n")));

    /// <exception cref="IOException">The disk is at fault, and not whoever asked.</exception>
    public void Save(string name, Action<Stream> write)
    {
        try
        {
            UserFile.Save(this[name], write, ownerOnly: true);
            CountChange();
        }
        catch (InputException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Dispose()
    {
        _lock?.Dispose();
        if (_isTemporary)
        {
            Directory.Delete(Path, recursive: true);
        }
    }

    private void CountChange()
    {
        Interlocked.Increment(ref _changes);
        Changed?.Invoke();
        _outer?.CountChange();
    }
}
