using ProstheticController.Service.State;

namespace ProstheticController.Service.Port;

/// <summary>How a client finds, and reads, the state folder of a controller on this machine.</summary>
internal static class StateSearch
{
    /// <summary>The StateDirectory of the packaged unit.</summary>
    public const string Packaged = "/var/lib/prosthetic";

    public const string PackagedConfig = "/etc/prosthetic/config.jsonc";

    /// <summary>Its RuntimeDirectory, which exists only while it runs, and which anyone can see.</summary>
    private const string PackagedIsRunning = "/run/prosthetic";

    private static string[] Usual =>
        [StateFolder.UsualPath(isDemonstration: false), StateFolder.UsualPath(isDemonstration: true), Packaged];

    /// <summary>The packaged service's while that runs, or else whichever of the user's own was used last.</summary>
    public static string Find() =>
        Directory.Exists(PackagedIsRunning)
            ? Packaged
            : Usual.MaxBy(path => File.GetLastWriteTimeUtc(Path.Combine(path, ConfigPort.AddressFile)))!;

    /// <summary>That one if a controller is running there. Otherwise a real limb's, since the simulator's is nobody's.</summary>
    public static string FindKept() =>
        Find() is var running && StateFolder.IsInUse(running) ? running
        : Directory.Exists(Packaged) || File.Exists(PackagedConfig) ? Packaged
        : StateFolder.UsualPath(isDemonstration: false);

    /// <exception cref="InputException">The file is missing, or belongs to another user.</exception>
    public static string Read(string folder, string name)
    {
        try
        {
            return File.ReadAllText(Path.Combine(folder, name)).Trim();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException(
                $"the controller's state in {folder} belongs to another user",
                "run this with sudo, or give the --state of your own",
                error
            );
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw folder == Packaged
                ? new InputException(
                    "the prosthetic service is not running",
                    "'systemctl status prosthetic' says why",
                    error
                )
                : new InputException(
                    $"no controller of yours is running with its state in {folder}",
                    "start one with 'prosthetic run', or give its --state",
                    error
                );
        }
    }
}
