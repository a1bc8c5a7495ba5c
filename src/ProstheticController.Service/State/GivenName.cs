namespace ProstheticController.Service.State;

/// <summary>A name that a person has typed.</summary>
internal static class GivenName
{
    private const int Longest = 80;

    /// <exception cref="InputException">It is empty, too long, or more than a line.</exception>
    public static string Checked(string name, string ofWhat) =>
        name.Trim() is { Length: > 0 and <= Longest } trimmed && !name.Any(char.IsControl)
            ? trimmed
            : throw new InputException(
                $"{InputException.Quote(name)} is no name for {ofWhat}",
                $"use one line of up to {Longest} characters"
            );
}
