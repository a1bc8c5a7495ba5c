using System.Text;
using ProstheticController.Recordings;

namespace ProstheticController.Service.State;

/// <summary>Where one service keeps one wearer's tuning, profiles and results. Only its user can read them.</summary>
internal sealed class StateFolder : IDisposable
{
    /// <summary>Of every JSON file here.</summary>
    public const int Version = 1;

    private readonly FileStream? _lock;
    private readonly bool _isTemporary;

    private StateFolder(string path) => Path = path;

    /// <exception cref="InputException">It cannot be written, or another service has it.</exception>
    private StateFolder(string path, bool isTemporary)
    {
        (Path, _isTemporary) = (path, isTemporary);
        try
        {
            DirectoryInfo folder = Disk.CreatePrivateFolder(path);
            _lock = new FileStream(this["lock"], FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);

            // What a killed service was writing. The folder may hold other people's files too.
            foreach (FileInfo draft in folder.EnumerateFiles("*.tmp").Where(file => UserFile.IsDraft(file.Name)))
            {
                draft.Delete();
            }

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

    public string Path { get; }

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
}
