using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ProstheticController.Recordings;

/// <summary>Who may read a file, and when it is safe from a power cut.</summary>
public static partial class Disk
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static FileStream Create(string path, bool ownerOnly, FileMode mode = FileMode.Create)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Read,
        };
        if (ownerOnly && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        return new FileStream(path, options);
    }

    /// <summary>A private file that is gone once it is closed.</summary>
    internal static FileStream CreateScratch() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite | FileShare.Delete,
            1 << 16,
            FileOptions.DeleteOnClose
        );

    public static DirectoryInfo CreatePrivateFolder(string path) =>
        OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path)
            : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute);

    /// <summary>A new name is on the disk only once its folder is. .NET will not open a folder.</summary>
    internal static void FlushFolderOf(string path)
    {
        if (
            OperatingSystem.IsLinux()
            && open(Path.GetDirectoryName(Path.GetFullPath(path))!, 0) is >= 0 and int descriptor
        )
        {
            using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(folder);
        }
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);
}
