namespace ProstheticController.Recordings;

/// <summary>Labels as files give them.</summary>
internal static class Labels
{
    /// <summary>Trims it, takes off the apostrophe that kept it from being a formula, and spells a known motion our way.</summary>
    /// <exception cref="InputException">It is too long, or not one line.</exception>
    public static string Read(ReadOnlySpan<char> text, string place)
    {
        text = text.Trim();
        string label = Motions.Canonical((text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text).ToString());
        return label.Length > Limits.LabelCharacters || label.Any(char.IsControl)
            ? throw new InputException(
                $"{place}: {InputException.Quote(label)} is no label; use one line of up to {Limits.LabelCharacters} characters"
            )
            : label;
    }
}
