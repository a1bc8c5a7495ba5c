using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Csv;

/// <param name="Cells">Without the empty ones at its end.</param>
/// <param name="Count">With them.</param>
internal sealed record TextRow(string[] Cells, int Count)
{
    public string this[int cell] => Cells.ElementAtOrDefault(cell) ?? "";

    public string Text => string.Join(' ', Cells);
}

/// <summary>The first rows of a CSV recording: whatever stands above its samples, and enough of those to tell their shape.</summary>
/// <param name="First">Which of the rows is the first sample.</param>
internal sealed partial record CsvTop(TextRow[] Rows, int First, string[] Comments, char Separator, string[]? PairNames)
{
    /// <summary>EMGworks writes a line for each of its columns.</summary>
    private const int MostRowsAbove = Limits.Columns / 2;

    /// <summary>Nothing beyond this is looked at, so that no pattern can take long.</summary>
    private const int LongestCell = 500;

    private const int SampleRows = 300;
    private const int SampleCells = 100_000;

    /// <summary>How far below a line of metadata that looks like a sample the header may still come.</summary>
    private const int MostRowsOfMetadata = 40;

    public TextRow[] Above => Rows[..First];

    public TextRow[] Samples => Rows[First..];

    /// <exception cref="InputException">It has no row of numbers.</exception>
    public static CsvTop Read(InputFile file)
    {
        using var text = new CsvRows(file);
        List<TextRow> rows = [];
        int first = -1;
        for (
            int cells = 0;
            (first < 0 ? rows.Count <= MostRowsAbove : rows.Count < first + SampleRows && cells < SampleCells)
                && text.MoveNext();

        )
        {
            rows.Add(new([.. text.ToArray().Select(cell => cell[..Math.Min(cell.Length, LongestCell)])], text.Count));
            first = first < 0 && IsSample(rows, rows.Count - 1, leastShare: 0.51) ? rows.Count - 1 : first;
            cells += first < 0 ? 0 : text.Count;
        }

        // Words may outnumber the numbers, as with one electrode, a name and a label, if they do so in every row.
        first =
            first < 0 && rows.Count > 8
                ? Enumerable.Range(0, rows.Count).LastOrDefault(row => !IsSample(rows, row, 0.01), -1) + 1
                : first;
        while (
            first > 1
            && first < rows.Count
            && (IsDamagedTwin(rows[first - 1], rows[first]) || IsTimedTwin(rows[first - 1], rows[first]))
        )
        {
            first--;
        }

        return first >= 0 && first < rows.Count
            ? new([.. rows], BelowMetadata(rows, first), text.Comments, text.Separator, text.PairNames)
            : throw new InputException(
                $"{file.Name}: has no samples",
                "give a CSV recording with a row of numbers for each instant"
            );
    }

    public static bool IsDateOrTime(string cell) => DateOrTime().IsMatch(cell);

    /// <summary>Most cells are enough, so that a damaged first row is reported and not taken for a header.</summary>
    private static bool IsSample(List<TextRow> rows, int at, double leastShare)
    {
        string[] row = rows[at].Cells;
        bool IsLabel(int cell) =>
            at > 0
            && cell < rows[at - 1].Cells.Length
            && Column.Headed(cell, rows[at - 1][cell]).Meaning == Meaning.Label;
        string[] filled =
        [
            .. row.Where(
                (text, cell) =>
                    text.Length > 0 && (CsvRows.IsNumber(text) ? !IsLabel(cell) : !IsDateOrTime(text) && !IsLabel(cell))
            ),
        ];
        bool numbersItsChannels =
            row is [] or ["", "0", "1", ..] or [['%', ..], ..]
            || Column.Headed(0, row[0]).Meaning is Meaning.Time or Meaning.Other;

        // A word for a missing value may also be a setting's, as in "Filter, None", so one word beside it rules it out.
        return !numbersItsChannels
            && (
                filled.Length > 0 && filled.All(CsvRows.IsReading)
                || filled.Count(CsvRows.IsNumber) >= Math.Max(1, leastShare * filled.Length)
            );
    }

    /// <summary>It lacks just one of a sample's numbers, so it is to be reported and not skipped.</summary>
    private static bool IsDamagedTwin(TextRow row, TextRow sample) =>
        row.Cells.Length == sample.Cells.Length
        && CsvRows.IsNumber(row[0])
        && row.Cells.Count(CsvRows.IsNumber) is > 1 and int numbers
        && numbers == sample.Cells.Count(CsvRows.IsNumber) - 1;

    /// <summary>It has a time just before a sample's, and has lost its values.</summary>
    private static bool IsTimedTwin(TextRow row, TextRow sample) =>
        row.Count == sample.Count
        && TimeOfDay.Seconds(sample[0]) - TimeOfDay.Seconds(row[0]) is > 0 and < 1
        && row.Cells.Skip(1).All(cell => CsvRows.IsLost(cell));

    /// <summary>Rows of numbers are metadata if a header follows soon, and they are unlike the rows under it.</summary>
    private static int BelowMetadata(List<TextRow> rows, int first)
    {
        static string Shape(TextRow row) =>
            string.Concat(
                row.Cells.Select(cell =>
                    CsvRows.IsNumber(cell) ? '0'
                    : cell.Length == 0 ? ' '
                    : 'a'
                )
            );
        int[] near = [.. Enumerable.Range(first, Math.Min(MostRowsOfMetadata, rows.Count - first))];
        int header = near.LastOrDefault(
            row =>
                !rows[row].Cells.Any(CsvRows.IsNumber)
                && !rows[row].Cells.All(cell => CsvRows.IsReading(cell) || TimeOfDay.Seconds(cell) is not null),
            -1
        );
        TextRow[] numbers = [.. near.Where(row => row < header && IsSample(rows, row, 0.51)).Select(row => rows[row])];
        if (header < 0 || rows.Count - header - 1 <= numbers.Length + 1)
        {
            return first;
        }

        HashSet<string> shapes = [.. rows.Skip(header + 1).Select(Shape)];
        bool namesEmg = rows[header].Cells.Any(cell => Column.Headed(0, cell).Meaning != Meaning.Unknown);
        bool isHeaded =
            first > 0
            && rows[first - 1].Cells.Length == rows[first].Cells.Length
            && rows[first - 1].Text == rows[header].Text;
        return !numbers.Any(row => shapes.Contains(Shape(row))) || (numbers.Length <= 2 && namesEmg && !isHeaded)
            ? header + 1
            : first;
    }

    [GeneratedRegex(@"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?:\d\d:\d\d)")]
    private static partial Regex DateOrTime();
}
