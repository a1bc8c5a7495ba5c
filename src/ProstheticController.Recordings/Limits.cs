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

    /// <exception cref="InputException">There are more.</exception>
    public static void Require(long count, long most, string place, string what)
    {
        if (count > most)
        {
            throw new InputException(
                $"{place}: has more than the limit of {most:#,0} {what}; it is damaged, or must be split"
            );
        }
    }
}
