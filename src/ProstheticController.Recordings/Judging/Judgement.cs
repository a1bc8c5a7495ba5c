namespace ProstheticController.Recordings.Judging;

/// <summary>The order in which a file's columns are judged: the user's word, their names, their clocks, and their content.</summary>
internal static class Judgement
{
    /// <summary>For a table, whose columns may also be its clock and its labels.</summary>
    /// <param name="survey">Reads the content of those columns.</param>
    /// <exception cref="InputException">The label column is not there, or the times contradict the rate.</exception>
    public static Column[] OfTable(
        Column[] columns,
        Func<Column[], Dictionary<int, ColumnContent>> survey,
        ReadOptions options,
        string path
    )
    {
        columns = ColumnNames.Judge(
            options.LabelColumn is { } wanted ? WithLabel(columns, Find(wanted, columns, path)) : columns
        );
        Dictionary<int, ColumnContent> contents = survey(columns);
        columns = Clocks.Apply(columns, contents, options, path);
        columns = ColumnJudge.Judge(columns, contents, path, options.Channels is null ? options.Note : _ => { });
        if (
            options.Channels is null
            && columns.All(column => column.Meaning != Meaning.Label)
            && ColumnJudge.FindLabel(columns, contents) is { } label
        )
        {
            options.Note(
                $"{path}: {label.Title} looks like a label and not like EMG, and is taken for one; --rest says which label is rest"
            );
            columns = [.. columns.Select(column => column == label ? column with { Meaning = Meaning.Label } : column)];
        }

        return Clocks.Estimate(columns, contents, options, path);
    }

    /// <summary>For a file whose header has the rate, and whose columns are all signals.</summary>
    /// <exception cref="InputException">The user has named a label column.</exception>
    public static Column[] OfSignals(
        Column[] columns,
        Func<Column[], Dictionary<int, ColumnContent>>? survey,
        ReadOptions options,
        string path
    )
    {
        if (options.LabelColumn is not null)
        {
            throw new InputException(
                $"{path}: has signals, and no column of labels",
                "leave out --label-column, which is for CSV and MAT files"
            );
        }

        columns = ColumnNames.OfSignals(columns);
        if (survey is null)
        {
            return columns;
        }

        columns = ColumnNames.Judge(columns);
        return ColumnJudge.Judge(columns, survey(columns), path, options.Note);
    }

    private static Column Find(string wanted, Column[] columns, string path) =>
        Array.Find(columns, column =>
            column.Name.Length > 0 && column.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)
        )
        ?? (int.TryParse(wanted, out int number) ? columns.ElementAtOrDefault(number - 1) : null)
        ?? throw new InputException(
            $"{path}: has no column {InputException.Quote(wanted)}",
            $"give --label-column a name from the header, or a number from 1 to {columns.Length}"
        );

    private static Column[] WithLabel(Column[] columns, Column label) =>
        [
            .. columns.Select(column =>
                column == label ? column with { Meaning = Meaning.Label, Objection = null }
                : column.Meaning == Meaning.Label ? column with { Meaning = Meaning.Other }
                : column
            ),
        ];
}
