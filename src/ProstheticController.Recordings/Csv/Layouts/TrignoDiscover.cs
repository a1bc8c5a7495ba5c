using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>
/// Delsys Trigno Discover's export. Version 1.4 has each signal's rate in its name, and later ones in a row under the
/// names. Version 2.1 also has a table of events to the right.
/// </summary>
internal static partial class TrignoDiscover
{
    public static CsvTable? Describe(CsvTop top)
    {
        TextRow[] above = top.Above;
        int rates = Array.FindLastIndex(above, row =>
            row.Cells.Any(cell => cell.Length > 0)
            && row.Cells.All(cell => cell.Length == 0 || LoneRate().IsMatch(cell))
        );
        int named =
            rates > 0 && above[rates - 1].Cells.Length >= above[rates].Cells.Length
                ? rates - 1
                : Array.FindLastIndex(above, row => row.Cells.Any(RateInName().IsMatch));
        if (named < 0 || !above[named].Cells.Any(cell => Column.Headed(0, cell).Meaning == Meaning.Emg))
        {
            return null;
        }

        string[] names = above[named].Cells;
        TextRow? sensors = above[..named].FirstOrDefault(row => SensorName().IsMatch(row[0]));
        IEnumerable<Column> columns = CsvHeader
            .Named([.. names.Select(name => RateInName().Replace(name, ""))], above[(named + 1)..])
            .Select(column =>
                column with
                {
                    RateHz = column.RateHz
                        ?? Remarks.Rate(RateInName().Match(names[column.Index]).Groups["rate"].Value),
                }
            )
            .Select(column => EmgWorks.OfDelsys(WithSensor(column, sensors)));
        return new("Trigno Discover CSV", [.. columns], top.First)
        {
            IsRagged = true,
            HasMargin = above.Any(row => row.Cells.Length > names.Length),
        };
    }

    /// <summary>Each sensor is named once, above its first column. It heads a heart's signal EMG too.</summary>
    private static Column WithSensor(Column column, TextRow? sensors) =>
        sensors?.Cells.Take(column.Index + 1).LastOrDefault(cell => cell.Length > 0) is { } sensor
            ? column with
            {
                Name = $"{sensor}: {column.Name}",
                Objection =
                    column.Meaning == Meaning.Emg && Heart().IsMatch(sensor)
                        ? new("is from a sensor for the heart")
                        : null,
            }
            : column;

    [GeneratedRegex(@"^[\d.,]+ ?Hz$", RegexOptions.IgnoreCase)]
    private static partial Regex LoneRate();

    [GeneratedRegex(@" *\((?<rate>[\d.,]+) ?Hz\)$", RegexOptions.IgnoreCase)]
    private static partial Regex RateInName();

    [GeneratedRegex(@"\(\d+\)$")]
    private static partial Regex SensorName();

    [GeneratedRegex(@"\bE[CK]G\b")]
    private static partial Regex Heart();
}
