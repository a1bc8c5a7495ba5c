using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings;

/// <summary>Which columns are the EMG: those that the user names, or else all that nothing speaks against.</summary>
internal static class ChannelChoice
{
    private const int MostNamed = 3;

    /// <param name="offered">Those whose names let them be EMG, whatever else speaks against them.</param>
    /// <exception cref="InputException">There are none, they are in doubt, or the user names one that is not there.</exception>
    public static Column[] Make(Column[] offered, IReadOnlyList<Column> all, ReadOptions options, string path)
    {
        if (options.Channels is { } wanted)
        {
            return Named(wanted.Split(',', StringSplitOptions.TrimEntries), offered, all, path, options.Note);
        }

        Column[] emg = [.. offered.Where(column => column.Objection is null)];
        Column[] doubted = [.. offered.Where(column => column.Objection?.Certainty == Certainty.InDoubt)];
        return doubted.Length > 0
                ? throw new InputException(
                    $"{path}: it is in doubt which columns are EMG: {Reasons(doubted)}",
                    $"choose them with --channels, where the others that look like EMG are {string.Join(',', emg.Take(32).Select(column => Array.IndexOf(offered, column) + 1))}"
                )
            : emg.Length > 0 ? emg
            : throw new InputException(
                $"{path}: {(PassedOver(all, []) is [_, ..] others ? $"has no EMG, but only {Reasons(others)}" : "has 0 channels of EMG")}",
                "if that is wrong, name the columns that hold it with --channels"
            );
    }

    /// <summary>The columns that a user might miss.</summary>
    public static Column[] PassedOver(IReadOnlyList<Column> all, Column[] taken) =>
        [
            .. all.Except(taken)
                .Where(column =>
                    column.Meaning is Meaning.Unknown or Meaning.Emg or Meaning.Other or Meaning.Acceleration
                    && (column.Name.Length > 0 || column.Objection is not null)
                    && !column.Name.StartsWith("made:", StringComparison.Ordinal)
                ),
        ];

    /// <summary>Such as <c>column 1 (it counts upwards), and 'x', 'y' (each is named as something else)</c>.</summary>
    public static string Reasons(Column[] columns) =>
        string.Join(
            ", and ",
            columns
                .GroupBy(column => (column.Objection ?? Objection.Named).Reason, column => column.Title)
                .Select(group =>
                    $"{string.Join(", ", group.Take(MostNamed))}{(group.Count() > MostNamed ? $" and {group.Count() - MostNamed} more" : "")} ({(group.Count() > 1 ? "each" : "it")} {group.Key})"
                )
        );

    /// <summary>
    /// Numbers count the offered columns, as they did before any was judged by its content, so that commands keep their
    /// meaning. But numbers that would then take a column that is surely no EMG count only the EMG.
    /// </summary>
    private static Column[] Named(
        string[] words,
        Column[] offered,
        IReadOnlyList<Column> all,
        string path,
        Action<string> note
    )
    {
        int[] numbers = [.. words.SelectMany(word => ReadOptions.Range(word) ?? []).Take(Limits.Columns + 1)];
        Column[] emg = [.. offered.Where(column => column.Objection is null)];
        Column[] counted =
            numbers.Any(number => offered.ElementAtOrDefault(number - 1)?.Objection?.Certainty == Certainty.Sure)
            && numbers.Max() <= emg.Length
                ? emg
                : offered;
        Column[] chosen = [.. words.SelectMany(word => Choose(word, counted, all, path)).Take(Limits.Columns + 1)];
        if (chosen.Where(column => column.Objection is not null).ToArray() is [_, ..] odd)
        {
            note($"{path}: --channels has {Reasons(odd)}, which is taken for EMG as you asked");
        }
        else if (numbers.Any(number => offered.ElementAtOrDefault(number - 1) != emg.ElementAtOrDefault(number - 1)))
        {
            note(
                $"{path}: has other columns among its EMG; --channels gives {string.Join(", ", chosen.Take(32).Select(column => column.Title))}"
            );
        }

        return chosen;
    }

    private static IEnumerable<Column> Choose(string word, Column[] counted, IReadOnlyList<Column> all, string path) =>
        ReadOptions.Range(word) is { } numbers
            ? numbers.Select(number =>
                counted.ElementAtOrDefault(number - 1)
                ?? throw new InputException(
                    $"{path}: has no channel {number}",
                    $"give --channels from 1 to {counted.Length}"
                )
            )
            :
            [
                all.FirstOrDefault(column =>
                    word.Length > 0 && column.Name.Equals(word, StringComparison.OrdinalIgnoreCase)
                )
                    ?? throw new InputException(
                        $"{path}: has no channel {InputException.Quote(word)}",
                        "give --channels such as 1-4,7, or the names that inspect lists"
                    ),
            ];
}
