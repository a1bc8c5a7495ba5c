namespace ProstheticController.Recordings.Csv;

/// <summary>How a log mixes its EMG with rows of another kind, or with rows that have more cells.</summary>
/// <param name="Width">The cells that the EMG's rows fill.</param>
internal sealed record RowKinds(int Width)
{
    /// <summary>Fewer rows are damage, and no kind.</summary>
    private const int LeastRows = 3;

    public static RowKinds One { get; } = new(0);

    /// <summary>The cell that names each row's kind, and what it says in those of EMG.</summary>
    public (int Cell, string Text)? Tag { get; private init; }

    /// <summary>The numbers of cells by which rows of another kind are known.</summary>
    public int[] OtherCounts { get; private init; } = [];

    /// <summary>Where only some rows have the last columns, how many cells all have.</summary>
    public int? SharedCells { get; private init; }

    public static RowKinds Of(TextRow[] rows)
    {
        if (
            Enumerable.Range(0, 3).Select(cell => Tagged(rows, cell)).FirstOrDefault(kinds => kinds is not null) is
            { } tagged
        )
        {
            return tagged;
        }

        TextRow[][] lengths = ByLength([.. rows.Where(row => row.Cells.Any(CsvRows.IsNumber))]);
        TextRow[] usual = lengths.FirstOrDefault(rows);
        TextRow[][] others = [.. lengths.Skip(1).Where(kind => kind.Length >= LeastRows)];
        if (
            others is [var other]
            && (other[0].Count > usual[0].Count ? (usual, other) : (other, usual)) is var (shorter, longer)
            && BeginAlike(shorter, longer)
        )
        {
            // A few short rows have been cut, and must not cost the others their last channels.
            return shorter.Length >= longer.Length / 4
                ? new(WidthOf(longer)) { SharedCells = shorter[0].Count }
                : new(WidthOf(usual));
        }

        return new(WidthOf(usual))
        {
            OtherCounts = [.. others.Where(kind => !BeginAlike(usual, kind)).Select(kind => kind[0].Count)],
        };
    }

    public bool IsOther(CsvRows row) =>
        Tag is var (cell, text) ? !row[cell].SequenceEqual(text) : OtherCounts.Contains(row.Count);

    public Column[] Apply(Column[] columns) =>
        [
            .. columns.Select(column =>
                column.Index == Tag?.Cell ? column with { Meaning = Meaning.Other }
                : column.Index >= SharedCells && column.Meaning == Meaning.Unknown
                    ? column with
                    {
                        Objection = new("is only in some of the rows"),
                    }
                : column
            ),
        ];

    /// <summary>What the user is told of the rows that are left out.</summary>
    public string Notice =>
        field ??=
            $"is a row of another kind; only those {(Tag is var (_, text) ? $"that say {InputException.Quote(text)}" : $"with {Width} cells")} are read";

    private static TextRow[][] ByLength(TextRow[] rows) =>
        [.. rows.GroupBy(row => row.Count).OrderByDescending(kind => kind.Count()).Select(kind => kind.ToArray())];

    private static int WidthOf(TextRow[] rows) => rows.Max(row => row.Cells.Length);

    /// <summary>A label is a word too, but it stays for long, and all its rows have one length.</summary>
    private static RowKinds? Tagged(TextRow[] rows, int cell)
    {
        IGrouping<string, TextRow>[] kinds =
        [
            .. rows.Where(row =>
                    row[cell] is [var initial, ..] && char.IsLetter(initial) && !CsvRows.IsNumber(row[cell])
                )
                .GroupBy(row => row[cell])
                .Where(kind => kind.Count() >= LeastRows),
        ];
        if (kinds.Length < 2 || kinds.Sum(kind => kind.Count()) < 0.9 * rows.Length)
        {
            return null;
        }

        IGrouping<string, TextRow>[] named =
        [
            .. kinds.Where(kind => kind.Key.Contains("emg", StringComparison.OrdinalIgnoreCase)),
        ];
        bool takeTurns = rows.Zip(rows.Skip(1)).Count(pair => pair.First[cell] != pair.Second[cell]) > 2 * kinds.Length;
        IGrouping<string, TextRow>? emg =
            named is [var only] ? only
            : takeTurns && kinds.DistinctBy(kind => kind.First().Count).Count() > 1 ? kinds.MaxBy(kind => kind.Count())
            : null;
        return emg is null ? null : new(WidthOf(ByLength([.. emg])[0])) { Tag = (cell, emg.Key) };
    }

    /// <summary>In most of the columns that both have, the one kind's middle value lies within the other's range.</summary>
    private static bool BeginAlike(TextRow[] one, TextRow[] other)
    {
        static double[] Sorted(TextRow[] rows, int cell) =>
            [.. rows.Select(row => CsvRows.TryNumber(row[cell], out double value) ? value : 0).Order()];
        static bool Within(double[] few, double[] many) =>
            many[0] <= few[few.Length / 2]
            && few[few.Length / 2] <= many[^1]
            && 10 * (few[^1] - few[0]) >= many[many.Length * 3 / 4] - many[many.Length / 4];

        (TextRow[] few, TextRow[] many) = one.Length < other.Length ? (one, other) : (other, one);
        int shared = Math.Min(one[0].Count, other[0].Count);
        return Enumerable.Range(0, shared).Count(cell => Within(Sorted(few, cell), Sorted(many, cell)))
            >= 0.75 * shared;
    }
}
