using ProstheticController.Recordings.Csv;
using ProstheticController.Signals;

namespace ProstheticController.Recordings.Lists;

/// <summary>A trial list: CSV with the columns <c>file</c>, <c>label</c> and <c>rate_hz</c>.</summary>
internal static class ListFile
{
    public const string Header = "file,label,rate_hz";

    private const int MostRowsAboveHeader = 20;

    /// <summary>Returns null if the file is no list.</summary>
    /// <exception cref="InputException">It is one, and something in it is wrong.</exception>
    public static List<ListEntry>? Read(InputFile file, Action<string> note)
    {
        using var rows = new CsvRows(file);
        if (FindHeader(rows) is not { } names)
        {
            return null;
        }

        rows.ReportCodePage(note);
        Column[] targets =
        [
            .. rows.ToArray()
                .Select((name, at) => new Column(at, name))
                .Where(column => column.Meaning == Meaning.Target),
        ];
        int Find(string name) => names.Contains(name) ? Array.IndexOf(names, name) : int.MaxValue;
        List<ListEntry> entries = [];
        while (rows.MoveNext())
        {
            Limits.Require(entries.Count + 1, Limits.Trials, file.Name, "trials");
            string path = rows[Find("file")].IsEmpty
                ? throw new InputException($"{rows.Place}: has no file", "give every trial one")
                : Path.Combine(
                    Path.GetDirectoryName(file.Name) ?? "",
                    rows[Find("file")].ToString().Replace('\\', '/')
                );
            if (!File.Exists(path))
            {
                throw new InputException(
                    $"{rows.Place}: there is no recording {path}",
                    "give its path from the list's folder"
                );
            }

            entries.Add(
                new(
                    rows.Place,
                    path,
                    Labels.Read(rows[Find("label")], rows.Place),
                    rows.Whole(Find("repetition"), "the repetition"),
                    Rate(rows, Find("rate_hz")),
                    Units.Parse(rows[Find("unit")], rows.Place)
                )
                {
                    Targets =
                    [
                        .. targets
                            .Where(column => !rows[column.Index].IsEmpty)
                            .Select(column => (column.Dof, Target(rows, column.Index))),
                    ],
                }
            );
        }

        return entries.Count > 0
            ? entries
            : throw new InputException($"{file.Name}: lists no trials", "add a row for each recording");
    }

    private static string[]? FindHeader(CsvRows rows)
    {
        for (int row = 0; row < MostRowsAboveHeader && rows.MoveNext(); row++)
        {
            string[] names = [.. rows.ToArray().Select(name => name.ToLowerInvariant().Replace(' ', '_'))];
            if (Header.Split(',').Count(names.Contains) >= 2)
            {
                string? wrong = names.Contains("file")
                    ? Header.Split(',').FirstOrDefault(column => names.Count(name => name == column) > 1)
                    : "file";
                return wrong is null
                    ? names
                    : throw new InputException(
                        $"{rows.Place}: needs one column named {wrong}",
                        $"make the header {Header}"
                    );
            }
        }

        return null;
    }

    private static double? Rate(CsvRows rows, int cell) =>
        rows[cell].IsEmpty ? null
        : rows.TryNumber(cell, out double rateHz) && rateHz is > 1e-3 and < 1e7 ? rateHz
        : throw new InputException(
            $"{rows.Place}: rate_hz is {InputException.Quote(rows[cell])}",
            "give samples per second, such as 1000"
        );

    private static float Target(CsvRows rows, int cell) =>
        rows.TryNumber(cell, out double target) && Math.Abs(target) < 1e15
            ? (float)target
            : throw new InputException(
                $"{rows.Place}, column {cell + 1}: the target is {InputException.Quote(rows[cell])}",
                "give a number"
            );
}
