using System.Globalization;
using System.Runtime.InteropServices;

namespace ProstheticController.Control.Loop;

/// <summary>
/// Gives back the memory that only starting up has needed: most of ONNX Runtime's code is for loading a network, and much
/// of the program's own is for setting up. Locking would keep it all. A page that is needed again comes back from the
/// kernel's cache, as any page does on its first use.
/// </summary>
internal static partial class StartupPages
{
    private const int DontNeed = 4;

    /// <summary>Memory must not be locked meanwhile.</summary>
    public static void Release()
    {
        _ = malloc_trim(0);
        string[] mapping = [];
        foreach (
            string[] words in File.ReadAllLines("/proc/self/smaps")
                .Select(line =>
                    line.Split(' ', 6, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                )
        )
        {
            mapping = words[0].EndsWith(':') ? mapping : words;

            // Only pages that are still just as in their file can be dropped without loss.
            if (
                words is ["Anonymous:", "0", ..]
                && mapping is [var range, "r-xp" or "r--p", _, _, _, var file]
                && (file == Environment.ProcessPath || file.EndsWith("/libonnxruntime.so", StringComparison.Ordinal))
            )
            {
                nuint[] ends =
                [
                    .. range
                        .Split('-')
                        .Select(end => nuint.Parse(end, NumberStyles.HexNumber, CultureInfo.InvariantCulture)),
                ];
                _ = madvise(ends[0], ends[1] - ends[0], DontNeed);
            }
        }
    }

    [LibraryImport("libc")]
    private static partial int malloc_trim(nuint keptBytes);

    [LibraryImport("libc")]
    private static partial int madvise(nuint start, nuint bytes, int advice);
}
