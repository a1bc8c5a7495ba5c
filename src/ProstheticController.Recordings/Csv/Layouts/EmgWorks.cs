using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>Delsys EMGworks's export. A line declares each signal, and each has a clock of its own to its left.</summary>
internal static partial class EmgWorks
{
    public static CsvTable? Describe(CsvTop top)
    {
        ILookup<string, Match> declared = top
            .Above.Select(row => Declaration().Match(string.Join('.', row.Cells)))
            .Where(line => line.Success)
            .ToLookup(line => line.Groups["name"].Value.Trim(), StringComparer.OrdinalIgnoreCase);
        Column[] columns = top.Above is [.., var names]
            ? CsvHeader.Named(names.Cells, [], top.Samples[0].Cells.Length)
            : [];
        return declared.Count > 0 || columns.Count(column => column is { Meaning: Meaning.Time, Name: "X" or "x" }) > 1
            ? new("Delsys EMGworks CSV", [.. columns.Select(column => OfDelsys(Declared(column, declared)))], top.First)
            {
                IsRagged = true,
            }
            : null;
    }

    /// <summary>Delsys says EMG wherever it is.</summary>
    public static Column OfDelsys(Column column) =>
        column.Meaning == Meaning.Unknown ? column with { Meaning = Meaning.Other } : column;

    private static Column Declared(Column column, ILookup<string, Match> lines) =>
        lines[column.Name].FirstOrDefault() is { } line
            ? column with
            {
                RateHz = Remarks.Rate(line.Groups["rate"].Value),
                Unit = line.Groups["unit"].Value,
            }
            : column;

    [GeneratedRegex(
        @"^Label:(?<name>.+?) Sampling frequency: (?<rate>\S+) .*? Unit: (?<unit>\S*)",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex Declaration();
}
