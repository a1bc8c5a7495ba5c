using System.Globalization;
using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Csv;

/// <summary>Cells such as <c>09:00:00.107</c>, with any date before them, in whichever language their column is named.</summary>
internal static partial class TimeOfDay
{
    /// <summary>Since midnight; null if the cell is no time.</summary>
    public static double? Seconds(ReadOnlySpan<char> cell)
    {
        if (cell.Length > 64 || !cell.Contains(':') || Time().Match(cell.ToString()) is not { Success: true } time)
        {
            return null;
        }

        double Part(string name, string before = "") =>
            double.Parse($"0{before}{time.Groups[name].Value}", CultureInfo.InvariantCulture);
        return (3600 * Part("hours")) + (60 * Part("minutes")) + Part("seconds") + Part("fraction", ".");
    }

    [GeneratedRegex(
        @"(^|[ T_])((?<hours>[0-9][0-9]?):(?<minutes>[0-5][0-9]):(?<seconds>[0-5][0-9])([.,](?<fraction>[0-9]+)|:(?<fraction>[0-9]{3,}))?|(?<minutes>[0-5]?[0-9]):(?<seconds>[0-5][0-9])[.,](?<fraction>[0-9]+))( ?[AP]M|Z| ?[-+][0-9:]{2,5})?$"
    )]
    private static partial Regex Time();
}
