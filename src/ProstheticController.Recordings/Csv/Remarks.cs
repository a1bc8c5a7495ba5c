using System.Text.RegularExpressions;
using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv;

/// <summary>The rate, unit and names that any program or person may state above the samples, as in <c># Sampling rate: 1000 Hz</c>.</summary>
internal static partial class Remarks
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase;
    private const string Number = @"(?<number>\d+([.,]\d+)?(e[-+]?\d+)?)";

    /// <summary>Gives the EMG the stated rate and unit, where it has none of its own.</summary>
    public static Column[] Apply(Column[] columns, CsvTop top)
    {
        string[] lines = Lines(top);
        double? rateHz = RateIn(lines);
        string unit = lines
            .Select(line => UnitRemark().Match(line).Groups["unit"].Value)
            .FirstOrDefault(each => each.Length > 0, "");
        return
        [
            .. columns.Select(column =>
                column.MayBeEmg
                    ? column with
                    {
                        RateHz = column.RateHz ?? rateHz,
                        Unit = column.Unit.Length > 0 ? column.Unit : unit,
                    }
                    : column
            ),
        ];
    }

    public static bool IsRemark(string line) =>
        RateRemark().IsMatch(line) || UnitRemark().IsMatch(line) || NamesRemark().IsMatch(line);

    /// <summary>Those that a remark lists, or that the last comment has, as NumPy writes them. Empty if there are none.</summary>
    public static string[] Names(CsvTop top, int width)
    {
        static string[] Split(string text, params char[] separators) =>
            text.Split(separators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] listed = Lines(top)
            .Select(line => NamesRemark().Match(line).Groups["names"].Value)
            .Select(text => text.AsSpan().ContainsAny(",;\t") ? Split(text, ',', ';', '\t') : Split(text, ' '))
            .FirstOrDefault(names => names.Length == width && !names.All(CsvRows.IsNumber), []);

        // A sentence may have as many words as there are columns.
        string[] last = Split(top.Comments.LastOrDefault("").TrimStart('#', '%'), top.Separator);
        int telling = last.Count(name =>
            Column.Headed(0, name).Meaning != Meaning.Unknown
            || last.Count(other => ColumnNames.Stem(other) is { Length: > 0 } stem && stem == ColumnNames.Stem(name))
                > 1
        );
        return listed.Length == 0 && width > 1 && last.Length == width && 2 * telling > width ? last : listed;
    }

    /// <summary>Null unless it is a number that a rate could be.</summary>
    public static double? Rate(string text) =>
        CsvRows.TryNumber(text.AsSpan().Trim(), out double rateHz) && rateHz is > 1e-3 and < 1e7 ? rateHz : null;

    /// <summary>Null unless the lines agree on one, leaving out those about other sensors and about filters.</summary>
    public static double? RateIn(IEnumerable<string> lines)
    {
        double?[] rates =
        [
            .. lines
                .Where(line =>
                    !OfSomethingElse().IsMatch(line) || line.Contains("emg", StringComparison.OrdinalIgnoreCase)
                )
                .Select(line => RateRemark().Match(line))
                .Where(remark => remark.Success)
                .Select(remark =>
                    Rate(Thousands().Replace(remark.Groups["number"].Value, ""))
                    * (remark.Value.Contains("khz", StringComparison.OrdinalIgnoreCase) ? 1000 : 1)
                )
                .Distinct(),
        ];
        return rates is [>= 20 and var only] ? only : null;
    }

    private static string[] Lines(CsvTop top) =>
        [.. top.Comments.Concat(top.Above.Select(row => row.Text)).Where(line => line.Length <= 1000)];

    [GeneratedRegex(
        $@"(sampl(e|ing)[ _-]?(rate|freq(uency)?)|sampled at|\b(fs|srate|sfreq)|^\W*(rate|frequency))[ _]?[(\[]?(k?hz)?[)\]]?[\s:=,;""]*{Number} ?(k?hz)?|^\W*{Number} ?k?hz\b",
        AnyCase
    )]
    private static partial Regex RateRemark();

    [GeneratedRegex(
        @"\b(acc\w*|imu|gyro\w*|video|camera|motion|force|mains|notch|cut-?off)\b.*(rate|freq|\bfs)|hz (notch|mains|\w+[- ]?pass)",
        AnyCase
    )]
    private static partial Regex OfSomethingElse();

    [GeneratedRegex(@"\bunits?[\s:=,;""]+(?<unit>[mµμun]?v|(milli|micro)?volts?)\b", AnyCase)]
    private static partial Regex UnitRemark();

    [GeneratedRegex(@"^\W*(labels|columns|channels|channel[ _]names) ?[:=]+(?<names>.+)", AnyCase)]
    private static partial Regex NamesRemark();

    [GeneratedRegex(@"(?<=^\d\d?),(?=000$)")]
    private static partial Regex Thousands();
}
