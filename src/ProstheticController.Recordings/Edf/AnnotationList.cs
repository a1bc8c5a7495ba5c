using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace ProstheticController.Recordings.Edf;

/// <summary>EDF+'s annotations: <c>+onset</c>, byte 21 and a duration if there is one, then each text between bytes 20, and a zero.</summary>
internal static class AnnotationList
{
    private const char BeforeDuration = '\u0015';
    private const char AroundText = '\u0014';

    /// <summary>A record's first annotation has no text, and gives the record's own time.</summary>
    public static byte[] Encode(Annotation annotation) =>
        Encoding.UTF8.GetBytes(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{annotation.OnsetS:+0.#######;-0.#######;+0}{(annotation.DurationS > 0 ? $"{BeforeDuration}{annotation.DurationS:0.#######}" : "")}{AroundText}{InputException.Printable(annotation.Text)}{AroundText}\0"
            )
        );

    /// <summary>Most records hold nothing but their own time. This tells so without making garbage.</summary>
    public static bool IsOnlyATime(ReadOnlySpan<byte> bytes) =>
        bytes.TrimEnd((byte)0) is [.. var time, (byte)AroundText, (byte)AroundText] && TimeIn(time) is not null;

    /// <exception cref="InputException">A time is not a number.</exception>
    public static IEnumerable<Annotation> Decode(ReadOnlySpan<byte> bytes, string place)
    {
        double Seconds(string text) =>
            TimeIn(Encoding.UTF8.GetBytes(text))
            ?? throw new InputException(
                $"{place}: an annotation's time is {InputException.Quote(text)}",
                "copy or export the file again"
            );

        // EDF+ demands UTF-8, but some programs write their own code page.
        return from list in (
                Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!
            )
                .GetString(bytes.TrimEnd((byte)0))
                .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            let parts = list.Split(AroundText)
            let times = parts[0].Split(BeforeDuration)
            from text in parts.Skip(1).SkipLast(1)
            select new Annotation(
                Seconds(times[0]),
                times is [_, { Length: > 0 } duration] ? Seconds(duration) : 0,
                text.Trim()
            );
    }

    private static double? TimeIn(ReadOnlySpan<byte> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && Math.Abs(seconds) < 1e9
            ? seconds
            : null;
}
