using System.Text.RegularExpressions;
using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv;

/// <summary>Finds the columns' names among the rows above a CSV recording's samples, with any rates and units under them.</summary>
internal static partial class CsvHeader
{
    /// <param name="width">Of the samples.</param>
    public static Column[] Columns(CsvTop top, int width)
    {
        TextRow[] above = top.Above;

        // Titles come first, and descriptions use fewer of the words that we know.
        int named = above
            .Index()
            .Where(row => row.Item.Cells.Length >= width && MayBeNames(above, row.Index))
            .OrderBy(row => row.Item.Cells.Length == width)
            .ThenBy(row => row.Item.Cells.Count(cell => cell.Length > 0))
            .ThenBy(row =>
                row.Item.Cells.Count(cell => Column.Headed(0, cell) is not { Meaning: Meaning.Unknown, Unit: "" })
            )
            .Select(row => row.Index)
            .LastOrDefault(-1);
        Column[] columns =
            top.PairNames is not null || named < 0
                ? Named(top.PairNames ?? Remarks.Names(top, width), [], width)
                : Named(above[named].Cells, above[(named + 1)..], width);

        // A first column without a name is a data frame's index.
        return named >= 0 && above[named].Cells is ["", ..]
            ? [columns[0] with { Meaning = Meaning.Other }, .. columns[1..]]
            : columns;
    }

    /// <param name="under">The rows between the names and the samples.</param>
    public static Column[] Named(string[] names, TextRow[] under, int width = 0) =>
        [
            .. Enumerable
                .Range(0, Math.Max(1, Math.Max(width, names.Length)))
                .Select(at =>
                    under.Aggregate(Column.Headed(at, names.ElementAtOrDefault(at) ?? ""), (column, row) =>
                        Amended(column, row[at])
                    )
                ),
        ];

    /// <summary>Names end up in messages and in other files, so a row that may tell of a person is never taken for them.</summary>
    private static bool MayBeNames(TextRow[] above, int at)
    {
        string[] filled = [.. above[at].Cells.Where(cell => cell.Length > 0)];
        bool isOfPerson =
            PersonalRemark().IsMatch(above[at].Text)
            || (
                filled.Length == 2
                && PersonalKey().IsMatch(filled[0])
                && Column.Headed(0, filled[1]).Meaning == Meaning.Unknown
                && !filled[1].Any(char.IsAsciiDigit)
            )
            || (
                at > 0
                && above[at - 1].Cells.Length > 2
                && above[at - 1].Cells.Length == above[at].Cells.Length
                && above[at - 1].Cells.Any(PersonalKey().IsMatch)
                && at + 1 < above.Length
            );
        bool isLater = above
            .Skip(at + 1)
            .Any(row => row.Cells.Length >= filled.Length && row.Cells.Count(CsvRows.IsNumber) * 2 > row.Cells.Length);
        bool describes =
            at > 0
            && filled.All(cell =>
                Column.IsUnit(cell)
                || ColumnNames.IsOtherUnit(cell)
                || cell.EndsWith("Hz", StringComparison.OrdinalIgnoreCase)
            );
        double[] numbers =
        [
            .. filled
                .Select(cell => CsvRows.TryNumber(cell, out double number) ? number : double.NaN)
                .Where(double.IsFinite),
        ];
        bool numbersItsChannels =
            numbers.Length < above[at].Cells.Length && ColumnContent.Differences(numbers).All(step => step == 1);
        bool isMetadata = 2 * numbers.Length > filled.Length && !numbersItsChannels;
        return !isOfPerson
            && !describes
            && !isMetadata
            && !(isLater && at + 2 < above.Length)
            && !filled.Any(CsvTop.IsDateOrTime)
            && !Remarks.IsRemark(above[at].Text);
    }

    private static Column Amended(Column column, string cell) =>
        cell.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? column with { RateHz = Remarks.Rate(cell[..^2]) }
        : Column.IsUnit(cell) || ColumnNames.IsOtherUnit(cell) ? column with { Unit = cell.Trim('(', ')', '[', ']') }
        : column;

    [GeneratedRegex(
        @"^\W*([\w']+[ _])?(name|patient|subject|participant|person|born|birth\w*|dob|operator)([ _]\w+){0,2} ?[:=]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PersonalRemark();

    [GeneratedRegex(
        @"^\W*((first|last|sur|patient|subject)[ _]?)?name$|^\W*(patient|subject|participant|person|born|dob|birth[ _]?(date|day)|date of birth)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PersonalKey();
}
