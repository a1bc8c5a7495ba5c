using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Judging;

/// <summary>What a name or a unit says against a column. The words must stand alone, since muscles have all sorts of names.</summary>
internal static partial class ColumnNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase;

    private const string OtherUnit =
        @"[mc]?m|deg(rees?)?|°c?|rad|n([ .]?m+)?|kg|k?pa|%|m?g|m/s(²|\^?2)?|(°|deg|rad)/s|[mµμu]?s";

    public static Column[] Judge(Column[] columns)
    {
        bool hasXyz = "xyz".All(axis =>
            columns.Any(column => column.Name.Equals($"{axis}", StringComparison.OrdinalIgnoreCase))
        );
        return
        [
            .. columns.Select(column =>
                column is { Meaning: Meaning.Unknown, Objection: null }
                    ? column with
                    {
                        Objection = Against(column, hasXyz),
                    }
                    : column
            ),
        ];
    }

    /// <summary>Files that hold much else name their EMG, so where some signals say that they are, the others are not.</summary>
    public static Column[] OfSignals(Column[] columns)
    {
        bool namesEmg = columns.Any(column => column.Meaning == Meaning.Emg);
        return
        [
            .. columns.Select(column =>
                // The header has the clock, and no signal has the labels, whatever it is called.
                column.Meaning switch
                {
                    Meaning.Label or Meaning.Repetition => column with { Meaning = Meaning.Other },
                    Meaning.Unknown or Meaning.Time => column with
                    {
                        Meaning =
                            namesEmg || (column.Meaning == Meaning.Time && Signals.Units.Named(column.Unit) is null)
                                ? Meaning.Other
                                : Meaning.Unknown,
                    },
                    _ => column,
                }
            ),
        ];
    }

    public static bool IsOtherUnit(string text) => OtherUnitAlone().IsMatch(text);

    /// <summary>As in <c>emg_timestamp</c>, which its content must settle.</summary>
    public static bool MentionsTimeOrLabel(string name) => TimeWord().IsMatch(Spaced(name)) || MentionsLabel(name);

    public static bool MentionsLabel(string name) => LabelWord().IsMatch(Spaced(name));

    /// <summary>What <c>ch1</c> and <c>ch2</c> have in common; null for a name without a number.</summary>
    public static string? Stem(string name) =>
        name.Any(char.IsAsciiDigit) ? string.Concat(name.Where(char.IsLetter)).ToUpperInvariant() : null;

    private static Objection? Against(Column column, bool hasXyz) =>
        TimeWord().IsMatch(Spaced(column.Name)) ? Objection.NamedAsTime
        : IsOtherUnit(column.Unit) || OtherUnitInBrackets().IsMatch(column.Name) ? new("is not in volts")
        : OtherWord().IsMatch(Spaced(column.Name)) || (hasXyz && column.Name.ToLowerInvariant() is "x" or "y" or "z")
            ? Objection.Named
        : null;

    /// <summary>Parts <c>hostTime_ms</c> into its words.</summary>
    private static string Spaced(string name) => WordEdge().Replace(name, " ");

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})|[^\p{L}]+")]
    private static partial Regex WordEdge();

    [GeneratedRegex(@"\b(time|timestamps?|datetime|millis|micros|clock|epoch|unix)\b", AnyCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"\b(labels?|class(es)?|gestures?|cue|targets?|categor(y|ies))\b", AnyCase)]
    private static partial Regex LabelWord();

    [GeneratedRegex(
        @"\b(axis|positions?|angles?|gonio(meter)?|roll|pitch|yaw|euler|velocity|force|torque|pressure|temperature|accel|acceleration|accelerometer|magnetometer|rssi|digital|button|d?trig|triggers|ttl|sync|sti|stim|seq|packet|checksum|not used|resp|ppg|eda|gsr)\b|^([agmq] ?[wxyz]|pos ?[xyz]|[xyz] ?pos) *$",
        AnyCase
    )]
    private static partial Regex OtherWord();

    [GeneratedRegex($"^({OtherUnit})$", AnyCase)]
    private static partial Regex OtherUnitAlone();

    /// <summary>A lone M or N in brackets could also be a side or a muscle, so only newtons count.</summary>
    [GeneratedRegex(@"[(\[] *(N|mm|cm|m|[Dd]eg(rees?)?|°C?|rad|N[ .]?m+|kg|k?Pa|m/s|rad/s) *[)\]]$")]
    private static partial Regex OtherUnitInBrackets();
}
