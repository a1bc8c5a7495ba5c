using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>ADInstruments LabChart's text. Rows such as <c>ChannelTitle=</c> head each block, and times and dates may precede the channels.</summary>
internal static class LabChart
{
    /// <summary>Begins a comment, which follows the samples of its row.</summary>
    public const string CommentMark = "#*";

    public static CsvTable? Describe(CsvTop top)
    {
        TextRow[] heading = [.. top.Rows.TakeWhile(row => row[0].EndsWith('='))];
        string[] Values(string key) => Array.Find(heading, row => row[0] == key)?.Cells[1..] ?? [];
        (string[] titles, string[] units) = (Values("ChannelTitle="), Values("UnitName="));
        if (titles.Length == 0 || Values("Interval=") is not [var interval, ..] || top.Rows.Length == heading.Length)
        {
            return null;
        }

        int width = top.Rows[heading.Length].Cells.TakeWhile(cell => !cell.StartsWith('#')).Count();
        int times = Math.Max(0, width - titles.Length);
        double? rateHz = RateOf(interval);
        Column Channel(string title, int at) =>
            Column.Headed(times + at, title) is var named
            && units.ElementAtOrDefault(at) is { } unit and not ("*" or "")
                ? named with
                {
                    Unit = unit,
                    RateHz = rateHz,
                }
                : named with
                {
                    RateHz = rateHz,
                };
        Column[] columns =
        [
            .. Enumerable.Range(0, times).Select(at => new Column(at, "") { Meaning = Meaning.Other }),
            .. ColumnNames.OfSignals([.. titles.Select(Channel)]),
        ];
        return new("LabChart text", columns, heading.Length) { HasMargin = true };
    }

    private static double? RateOf(string interval) =>
        interval.Split(' ') is [var number, var unit]
        && CsvRows.TryNumber(number, out double step)
        && 1 / (step * Clocks.SecondsPer(new(0, "", unit))) is > 1e-3 and < 1e7 and double rateHz
            ? Math.Round(rateHz, 3)
            : null;
}
