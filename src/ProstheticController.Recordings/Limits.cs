namespace ProstheticController.Recordings;

/// <summary>How large a file's parts may be. Each is checked before anything of that size is allocated.</summary>
internal static class Limits
{
    /// <summary>Of a CSV file, an EDF file's signals, or a MAT array: twice the largest electrode grids, with all their extras.</summary>
    public const int Columns = 4096;

    /// <summary>A column is compared with this many others, to tell whether it is EMG.</summary>
    public const int Compared = 32;

    public const int RecordBytes = 64 << 20;
    public const int Annotations = 1_000_000;
    public const int Trials = 100_000;
    public const int LabelCharacters = 80;

    /// <summary>What is held in memory to fit or evaluate on: two hours of 16 channels at 2 kHz.</summary>
    public const int TrialValues = 256_000_000;

    /// <summary>Of MAT structures and cells: how deep, and how many in all.</summary>
    public const int Nesting = 16;
    public const int MatParts = 100_000;

    /// <summary>Of a MAT v7.3 file, whose chunks are unpacked whole, in memory. MATLAB's own are about a megabyte at most.</summary>
    public const int ChunkBytes = 64 << 20;

    /// <summary>How many times its own size a file may unpack to. Noise keeps any real signal far below this.</summary>
    public const int Compression = 100;

    /// <summary>Up to these sizes, a file may be compressed by any factor.</summary>
    public const int FreeArchiveBytes = 32 << 20;
    public const int FreeMatBytes = 256 << 20;

    private const string CopyAgain = "it is damaged or padded, so copy it again";

    /// <exception cref="InputException">There are more.</exception>
    public static void Require(long count, long most, string place, string what)
    {
        if (count > most)
        {
            throw new InputException(
                $"{place}: has more than the limit of {most:#,0} {what}",
                "it is damaged, or must be split"
            );
        }
    }

    /// <param name="where">Such as "in one chunk".</param>
    /// <exception cref="InputException">There are more.</exception>
    public static void RequireBytes(double bytes, long most, string place, string where, string remedy = CopyAgain)
    {
        if (bytes > most)
        {
            throw new InputException(
                $"{place}: has {Megabytes(bytes)} {where}, more than the limit of {Megabytes(most)}",
                remedy
            );
        }
    }

    /// <exception cref="InputException">It unpacks to more than both <paramref name="freeBytes"/> and <see cref="Compression"/> allow.</exception>
    public static void RequireCompression(double bytes, long fileBytes, long freeBytes, string place)
    {
        if (bytes > Math.Max(freeBytes, Compression * (double)fileBytes))
        {
            throw new InputException(
                $"{place}: unpacks to {Megabytes(bytes)}, more than the limit of {Megabytes(freeBytes)} or {Compression} times its own size",
                "it is damaged or padded, or must be saved without compression"
            );
        }
    }

    private static string Megabytes(double bytes) => $"{Math.Ceiling(bytes / (1 << 20)):#,0} MB";
}
