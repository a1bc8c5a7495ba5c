using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Wfdb;

/// <param name="File">Beside the header. The signals of one file take turns in it.</param>
/// <param name="Gain">Counts for one of the unit.</param>
internal sealed record WfdbSignal(string File, long Offset, double Gain, double Baseline, string Unit, string Name);

/// <summary>A WFDB record's <c>.hea</c> file. Its comments often tell of the person, and are not read.</summary>
/// <param name="Frames">Null if it does not say.</param>
internal sealed partial record WfdbHeader(double RateHz, long? Frames, WfdbSignal[] Signals)
{
    private const string Number = @"[-+]?[0-9]+(\.[0-9]*)?(e[-+]?[0-9]+)?";
    private const int MostBytes = 1 << 20;

    // What the format takes for a field that is left out, or is 0.
    private const double UsualRateHz = 250;
    private const double UsualGain = 200;

    /// <summary>For the file of samples, its header; else null.</summary>
    public static string? Beside(string path) =>
        path.EndsWith(".dat", StringComparison.Ordinal)
        && Path.ChangeExtension(path, "hea") is var header
        && File.Exists(header)
            ? header
            : null;

    public static bool Begins(InputFile file) =>
        Lines(Encoding.UTF8.GetString(file.Head())) is var lines
        && (
            file.Name.EndsWith(".hea", StringComparison.OrdinalIgnoreCase)
            || (
                lines is [var first, var second, ..]
                && RecordLine().IsMatch(first)
                && SignalLine().Match(second).Groups["file"].Value.EndsWith(".dat", StringComparison.Ordinal)
            )
        );

    /// <exception cref="InputException">It is damaged, or of a form that is not read.</exception>
    public static WfdbHeader Read(InputFile file)
    {
        InputException Damaged(string cause) => new($"{file.Name}: is a damaged WFDB header: {cause}", "copy it again");
        InputException Unread(string what) =>
            new(
                $"{file.Name}: is a WFDB record {what}, and only the plain format 16 is read",
                "convert it with WFDB's xform or rdsamp"
            );

        using Stream stream = file.Open();
        Limits.Require(stream.Length, MostBytes, file.Name, "bytes in a WFDB header");
        using var text = new StreamReader(stream);
        string[] lines = Lines(text.ReadToEnd());
        Match record = RecordLine().Match(lines.FirstOrDefault(""));
        double count =
            !record.Success ? throw Damaged("its first line does not give a record and its number of signals")
            : record.Groups["segments"].Success ? throw Unread("in segments")
            : Value(record, "signals")!.Value;
        Limits.Require((long)count, Limits.Columns, file.Name, "signals");

        WfdbSignal Signal(int number) =>
            SignalLine().Match(lines.ElementAtOrDefault(number) ?? "") is not { Success: true } line
                ? throw Damaged($"signal {number} has no line that can be read")
            : Value(line, "format") != 16 ? throw Unread($"in format {Value(line, "format")}")
            : Value(line, "each") > 1 || Value(line, "skew") > 0
                ? throw Unread("whose signals are skewed or at several rates")
            : line.Groups["file"].Value.AsSpan().ContainsAny('/', '\0')
                ? throw Damaged($"the samples of signal {number} are not in a file beside it")
            : new(
                line.Groups["file"].Value,
                (long)(Value(line, "offset") ?? 0),
                Value(line, "gain") is { } gain and not 0 ? gain : UsualGain,
                Value(line, "baseline") ?? Value(line, "zero") ?? 0,
                line.Groups["unit"].Success ? line.Groups["unit"].Value : "mV",
                line.Groups["name"].Value[..Math.Min(line.Groups["name"].Length, 200)]
            );

        return count == 0
                ? throw new InputException(
                    $"{file.Name}: is a WFDB header with no signals",
                    "give the record that has them"
                )
            : (Value(record, "rate") ?? UsualRateHz) is not (> 1e-3 and < 1e7 and double rateHz)
                ? throw Damaged("its rate is impossible")
            : new(
                rateHz,
                Value(record, "frames") is > 0 and double frames ? (long)frames : null,
                [.. Enumerable.Range(1, (int)count).Select(Signal)]
            );
    }

    private static string[] Lines(string text) =>
        [
            .. text.TrimStart('\uFEFF')
                .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Where(line => line[0] != '#'),
        ];

    private static double? Value(Match line, string name) =>
        line.Groups[name].Success ? double.Parse(line.Groups[name].Value, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(
        $@"^[^\s/]+(?<segments>/[0-9]+)?\s+(?<signals>[0-9]{{1,9}})(\s+(?<rate>{Number})(/\S*)?(\s+(?<frames>[0-9]{{1,15}})(\s.*)?)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex RecordLine();

    /// <summary>After the gain come the resolution, the zero, the first value, a checksum, a block size and the name.</summary>
    [GeneratedRegex(
        $@"^(?<file>\S+)\s+(?<format>[0-9]{{1,3}})(x(?<each>[0-9]+))?(:(?<skew>[0-9]+))?(\+(?<offset>[0-9]{{1,12}}))?(\s+(?<gain>{Number})(\((?<baseline>{Number})\))?(/(?<unit>\S+))?(\s+[0-9]+(\s+(?<zero>{Number})((\s+-?[0-9]+){{1,3}}(\s+(?<name>.*))?)?)?)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SignalLine();
}
