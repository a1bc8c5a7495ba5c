using System.Globalization;
using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Csv;

/// <summary>Reads the rows above a CSV recording's numbers: titles, names, and the rates and units that Delsys's programs add.</summary>
internal static partial class CsvHeader
{
    /// <summary>EMGworks writes a line for each of its columns.</summary>
    private const int MostRows = Limits.Columns / 2;

    /// <summary>Stops on the first row of numbers, and returns those above it.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static List<string[]> Skip(CsvRows rows, string path)
    {
        List<string[]> above = [];
        while (above.Count <= MostRows && rows.MoveNext())
        {
            string[] row = rows.ToArray();
            if (IsData(row, rows, above.LastOrDefault()))
            {
                return above;
            }

            above.Add(row);
        }

        throw new InputException(
            $"{path}: has no samples; give a CSV recording with a row of numbers for each instant"
        );
    }

    /// <param name="width">Of the first row of numbers.</param>
    public static (string Format, Column[] Columns) Describe(List<string[]> above, int width)
    {
        // Of the rows that are wide enough, the fullest has the names; those below it may have rates or units.
        int named = above
            .Index()
            .Where(row => row.Item.Length >= width)
            .OrderByDescending(row => row.Item.Count(cell => cell.Length > 0))
            .Select(row => row.Index)
            .FirstOrDefault(-1);
        string[] names = named < 0 ? [] : above[named];
        Column[] columns =
        [
            .. Enumerable
                .Range(0, Math.Max(width, names.Length))
                .Select(at => Column.Headed(at, names.ElementAtOrDefault(at) ?? "")),
        ];
        foreach (string[] row in named < 0 ? [] : above[(named + 1)..])
        {
            columns = [.. columns.Select(column => Amended(column, row.ElementAtOrDefault(column.Index) ?? ""))];
        }

        // A first column without a name is a data frame's index.
        if (names is ["", ..])
        {
            columns[0] = columns[0] with { Meaning = Meaning.Other };
        }

        ILookup<string, Match> declared = above
            .Select(row => EmgWorksLine().Match(string.Join('.', row)))
            .Where(line => line.Success)
            .ToLookup(line => line.Groups["name"].Value.Trim(), StringComparer.OrdinalIgnoreCase);
        return declared.Count > 0
            || columns.Count(column => column.Meaning == Meaning.Time && column.Name is "X" or "x") > 1
                ? ("Delsys EMGworks CSV", [.. columns.Select(column => OfDelsys(Declared(column, declared)))])
            : columns.Any(column => column.RateHz is not null)
                ? ("Trigno Discover CSV", [.. columns.Select(column => OfDelsys(WithSensor(column, above[..named])))])
            : (
                "CSV",
                [
                    .. columns.Select(column =>
                        column is { Name: "X" or "x", Unit: "" } ? column with { Meaning = Meaning.Unknown } : column
                    ),
                ]
            );
    }

    /// <summary>Most cells are enough, so that a damaged first row is reported and not taken for a header.</summary>
    private static bool IsData(string[] row, CsvRows rows, string[]? before)
    {
        bool IsLabel(int cell) => cell < before?.Length && Column.Headed(cell, before[cell]).Meaning == Meaning.Label;
        int[] filled = [.. Enumerable.Range(0, row.Length).Where(cell => row[cell].Length > 0 && !IsLabel(cell))];
        bool numbersItsChannels =
            row is ["", "0", "1", ..] || Column.Headed(0, row[0]).Meaning is Meaning.Time or Meaning.Other;
        return !numbersItsChannels && 2 * filled.Count(cell => rows.TryNumber(cell, out _)) > filled.Length;
    }

    private static Column Amended(Column column, string cell) =>
        cell.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? column with { RateHz = Rate(cell[..^2]) }
        : Column.IsUnit(cell) ? column with { Unit = cell.Trim('(', ')', '[', ']') }
        : column;

    private static Column Declared(Column column, ILookup<string, Match> lines) =>
        lines[column.Name].FirstOrDefault() is { } line
            ? column with
            {
                RateHz = Rate(line.Groups["rate"].Value),
                Unit = line.Groups["unit"].Value,
            }
            : column;

    /// <summary>Discover names each sensor once, above its first column, with its serial number.</summary>
    private static Column WithSensor(Column column, List<string[]> above) =>
        above
            .FirstOrDefault(row => SensorName().IsMatch(row[0]))
            ?.Take(column.Index + 1)
            .LastOrDefault(cell => cell.Length > 0)
            is { } sensor
            ? column with
            {
                Name = $"{sensor}: {column.Name}",
            }
            : column;

    /// <summary>Delsys says EMG wherever it is.</summary>
    private static Column OfDelsys(Column column) =>
        column.Meaning == Meaning.Unknown ? column with { Meaning = Meaning.Other } : column;

    private static double? Rate(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double rateHz)
        && rateHz is > 1e-3 and < 1e7
            ? rateHz
            : null;

    [GeneratedRegex(
        @"^Label:(?<name>.+?) Sampling frequency: (?<rate>\S+) .*? Unit: (?<unit>\S*)",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex EmgWorksLine();

    [GeneratedRegex(@"\(\d+\)$")]
    private static partial Regex SensorName();
}
