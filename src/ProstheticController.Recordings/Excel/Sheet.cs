using System.Globalization;
using ExcelDataReader;

namespace ProstheticController.Recordings.Excel;

/// <summary>Where the table lies on a worksheet, which people often begin some way in, under a title.</summary>
internal sealed class Sheet
{
    /// <summary>The header is looked for among this many rows.</summary>
    private const int TopRows = 200;

    private const char Separator = ';';

    /// <summary>Those that the table fills, without margins or spacers.</summary>
    private readonly int[] _columns;

    /// <summary>The first row that spans the table.</summary>
    private readonly int _top;

    /// <summary>Reads the reader's present sheet to its end.</summary>
    public Sheet(IExcelDataReader reader, CancellationToken cancel)
    {
        int[] all = [.. Enumerable.Range(0, reader.FieldCount)];
        (int[] filled, int[] lastRows) = (new int[all.Length], new int[all.Length]);
        List<int[]> top = [];
        for (int row = 0; reader.Read(); row++)
        {
            cancel.ThrowIfCancellationRequested();
            int[] own = [.. all.Where(column => !IsBlank(reader.GetValue(column)))];
            foreach (int column in own)
            {
                (filled[column], lastRows[column]) = (filled[column] + 1, row);
                Numbers += reader.GetValue(column) is not string text || text is [>= '0' and <= '9' or '-', ..] ? 1 : 0;
            }

            Cells += own.Length;
            top.AddRange(row < TopRows ? [own] : []);
        }

        int longest = filled.DefaultIfEmpty().Max();
        int[] dense = [.. all.Where(column => 2 * filled[column] > longest)];
        _top = Math.Max(0, top.FindIndex(row => !dense.Except(row).Any()));
        _columns = [.. all.Where(column => filled[column] > 0 && lastRows[column] >= _top)];
    }

    /// <summary>Texts that begin as a number does count too.</summary>
    public long Numbers { get; }

    public long Cells { get; }

    /// <summary>Writes a line for each row, so that a message's line number is the sheet's.</summary>
    /// <param name="reader">At the start of this sheet.</param>
    public void Write(IExcelDataReader reader, TextWriter text)
    {
        for (int row = 0; reader.Read(); row++)
        {
            IEnumerable<object?> cells = _columns.Select(reader.GetValue);
            if (row < _top && cells.Count(cell => !IsBlank(cell)) < 2)
            {
                // A title or a remark, which may stand in the margin.
                object?[] words =
                [
                    .. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).Where(cell => !IsBlank(cell)),
                ];
                cells =
                    words.Length > cells.Count(cell => !IsBlank(cell))
                        ? words.Concat(new object?[Math.Max(0, _columns.Length - words.Length)])
                        : cells;
            }

            // Whole lines of CSV end up in one column when Excel expects another separator.
            text.WriteLine(
                string.Join(Separator, cells.Select(cell => _columns.Length == 1 ? Spelt(cell) : Quoted(Spelt(cell))))
            );
        }
    }

    private static bool IsBlank(object? cell) =>
        cell is null || (cell is string text && string.IsNullOrWhiteSpace(text));

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(Separator, '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    /// <summary>A cell with an error comes as null, and so is a lost sample.</summary>
    private static string Spelt(object? cell) =>
        cell switch
        {
            bool truth => truth ? "1" : "0",
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
            TimeSpan span => span.ToString(@"hh\:mm\:ss\.fff", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ") ?? "",
        };
}
