using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>What the Arduino IDE adds to a sketch's lines: the monitor's <c>10:00:00.000 -> </c>, and the plotter's <c>name:</c>.</summary>
internal static partial class ArduinoMonitor
{
    public const string Arrow = "->";

    public static bool HasTimes(string line) => Time().IsMatch(line);

    public static string WithoutTime(string line) => Time().Replace(line, "");

    /// <summary>The time is that of arrival, and comes in bursts, so it is of no use as a clock.</summary>
    public static ReadOnlySpan<char> WithoutTime(ReadOnlySpan<char> cell) =>
        cell.IndexOf(Arrow) is > 0 and int arrow && cell[..arrow].Contains(':')
            ? cell[(arrow + Arrow.Length)..].TrimStart()
            : cell;

    public static bool HasNames(string line) => Pairs().IsMatch(line);

    /// <summary>The names in a line of pairs.</summary>
    public static string[] NamesIn(string line) =>
        [.. Pairs().Match(line).Groups["name"].Captures.Select(name => name.Value.Trim())];

    public static ReadOnlySpan<char> WithoutName(ReadOnlySpan<char> cell) =>
        cell[(cell.LastIndexOf(':') + 1)..].TrimStart();

    [GeneratedRegex(@"^\d\d?:\d\d:\d\d[.:]\d+ -> ?")]
    private static partial Regex Time();

    [GeneratedRegex(@"^(?>(?<name>[\p{L}_][^:,;\t]{0,40}): ?[-+]?[\d.]+[,;\t ]*)+$")]
    private static partial Regex Pairs();
}
