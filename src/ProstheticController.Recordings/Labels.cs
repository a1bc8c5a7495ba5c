using ProstheticController.Recordings.Unicode;

namespace ProstheticController.Recordings;

/// <summary>Labels as files give them.</summary>
internal static class Labels
{
    /// <summary>Trims it, takes off the apostrophe that kept it from being a formula, and spells a known motion our way.</summary>
    /// <exception cref="InputException">It is too long, or not one line.</exception>
    public static string Read(ReadOnlySpan<char> text, string place)
    {
        text = text.Trim();
        string label = Motions.Canonical(
            Composed((text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text).ToString())
        );
        return label.Length > Limits.LabelCharacters || label.Any(char.IsControl)
            ? throw new InputException(
                $"{place}: {InputException.Quote(label)} is no label",
                $"use one line of up to {Limits.LabelCharacters} characters"
            )
            : label;
    }

    /// <summary>
    /// In Unicode's composed form, so that an é is the same whichever way a system wrote it. Unicode's table is
    /// loaded only for a text that could change.
    /// </summary>
    public static string Composed(string text) => text.Any(MayCompose) ? Nfc.Of(text) : text;

    /// <summary>The same number is the same label, as with <c>0</c> and <c>0.0</c>.</summary>
    public static bool AreSame(string one, string other) =>
        one.Equals(other, StringComparison.OrdinalIgnoreCase)
        || (
            Csv.CsvRows.TryNumber(one, out double number)
            && Csv.CsvRows.TryNumber(other, out double same)
            && number == same
        );

    /// <summary>False for punctuation, and the plain letters of the commonest scripts: Latin, Greek, Cyrillic, kana, Han and whole Hangul syllables.</summary>
    private static bool MayCompose(char letter) =>
        letter
            is not (
                < '\u0300'
                or (>= '\u0388' and <= '\u0482')
                or (>= '\u2002' and <= '\u20CF')
                or '\u2122'
                or '\uFFFD'
                or (>= '\u3041' and <= '\u3096')
                or (>= '\u30A0' and <= '\u30FF')
                or (>= '\u4E00' and <= '\u9FFF')
                or (>= '\uAC00' and <= '\uD7A3')
            );
}
