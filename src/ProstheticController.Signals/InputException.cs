namespace ProstheticController;

/// <summary>
/// Something that the user supplied, or must install, is wrong. The message is for them: one line with the
/// place, the cause and the remedy.
/// </summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    private const int LongestQuote = 60;

    /// <summary>Makes a user's text fit for a message: short, and unable to steer a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{Printable(text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString())}'";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));
}
