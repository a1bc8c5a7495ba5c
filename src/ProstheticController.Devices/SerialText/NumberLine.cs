using System.Globalization;
using System.Text.RegularExpressions;

namespace ProstheticController.Devices.SerialText;

/// <summary>A line that holds only numbers, each with or without a name.</summary>
/// <param name="Form">The line with # for each number, and without spaces. A sketch prints every sample in one form.</param>
/// <param name="Numbers">NaN where the board had no number to print.</param>
/// <param name="Names">Those that it has, each with its colon or equals sign.</param>
internal sealed partial record NumberLine(string Form, float[] Numbers, string[] Names)
{
    private const string Separator = @"[ \t,;]";
    private const string Name = @"(?:[0-9]+ *|[^-+.0-9 \t,;:=][^\t,;:=]*)[:=]";

    /// <summary>Arduino prints ovf for a number that is too large.</summary>
    private const string Number = @"[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|nan|inf|ovf)";

    /// <summary>Null for any other text.</summary>
    public static NumberLine? Parse(string text)
    {
        MatchCollection fields = Field().Matches(text);
        string rest = text[fields.Sum(field => field.Length)..];
        if (fields.Count == 0 || !End().IsMatch(rest) || IsGarbled(text))
        {
            return null;
        }

        string form = string.Concat(fields.Select(field => $"{field.Groups["before"]}#")) + rest;
        return new NumberLine(
            form.Replace(" ", ""),
            [.. fields.Select(field => ValueOf(field.Groups["number"].ValueSpan))],
            [.. fields.Select(field => field.Groups["name"].Value).Where(name => name != "")]
        );
    }

    /// <summary>It has bytes that are no text, as noise and a wrong baud rate make them.</summary>
    public static bool IsGarbled(string text) =>
        text.Any(c => c == '\uFFFD' || (char.IsControl(c) && c is not ('\t' or '\r')));

    /// <summary>Whether a line of another form is what is left of one like this, rather than a message.</summary>
    public bool Resembles(string text) =>
        IsGarbled(text) || (text.Any(char.IsAsciiDigit) && (!text.Any(char.IsLetter) || Names.Any(text.Contains)));

    private static float ValueOf(ReadOnlySpan<char> text) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) && float.IsFinite(value)
            ? value
            : float.NaN;

    [GeneratedRegex($@"\G(?<before>{Separator}*(?:(?<name>{Name})[ \t]*)??)(?<number>{Number})(?={Separator}|\r?$)")]
    private static partial Regex Field();

    [GeneratedRegex($@"^{Separator}*\r?$")]
    private static partial Regex End();
}
