namespace ProstheticController;

/// <summary>
/// Something that the user supplied, or must install, is wrong. The message is for them: one line with the
/// cause and the remedy. Code that wants one of the two reads its property, since either may hold a semicolon.
/// </summary>
public sealed class InputException : Exception
{
    private const int LongestQuote = 60;

    /// <summary>An error without a remedy of its own: the whole message is its <see cref="Cause"/>.</summary>
    public InputException(string message, Exception? cause = null)
        : this(message, remedy: null, cause) { }

    public InputException(string cause, string? remedy)
        : this(cause, remedy, inner: null) { }

    public InputException(string cause, string? remedy, Exception? inner)
        : base(remedy is null ? cause : $"{cause}; {remedy}", inner)
    {
        Cause = cause;
        Remedy = remedy;
    }

    /// <summary>What is wrong, after its place if it has one: "a.csv: is empty".</summary>
    public string Cause { get; }

    /// <summary>What the user can do about it: "record again".</summary>
    public string? Remedy { get; }

    /// <summary>The input is a profile or a state file of a later release, and not a damaged one.</summary>
    public bool IsTooNew { get; init; }

    /// <summary>Makes a user's text fit for a message: short, and unable to steer a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{Printable(text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString())}'";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));
}
