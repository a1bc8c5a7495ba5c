namespace ProstheticController;

/// <summary>Errors for a name that is not among the known ones.</summary>
public static class Spelling
{
    /// <summary>"did you mean …?" when a known name is close, and otherwise the whole list.</summary>
    public static string Remedy(string typed, IReadOnlyCollection<string> known) =>
        Nearest(typed, known) is { } nearest ? $"did you mean '{nearest}'?" : $"use one of {string.Join(", ", known)}";

    public static string? Nearest(string typed, IEnumerable<string> known) =>
        known
            .Where(name => Math.Abs(name.Length - typed.Length) <= 2)
            .Select(name => (name, edits: Edits(typed.ToLowerInvariant(), name.ToLowerInvariant())))
            .Where(match => match.edits <= Math.Min(2, match.name.Length / 2))
            .OrderBy(match => match.edits)
            .Select(match => match.name)
            .FirstOrDefault();

    /// <summary>Levenshtein distance.</summary>
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int replace = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
