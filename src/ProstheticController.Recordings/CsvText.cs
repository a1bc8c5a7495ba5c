namespace ProstheticController.Recordings;

public static class CsvText
{
    /// <summary>A user's text as one CSV cell. What a spreadsheet would run as a formula gets an apostrophe first.</summary>
    public static string Cell(string text)
    {
        string inert = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;
        return inert.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }
}
