using System.Text;

namespace ProstheticController.Service.State;

/// <summary>A name that a person has typed.</summary>
internal static class GivenName
{
    private const int Longest = 80;
    private const int LongestInFileName = 40;

    /// <summary>Its letters and digits, with a hyphen for whatever lies between them.</summary>
    public static string InFileName(string name) =>
        string.Join(
            '-',
            string.Concat(
                    name.Normalize()
                        .EnumerateRunes()
                        .Take(LongestInFileName)
                        .Select(rune => Rune.IsLetterOrDigit(rune) ? $"{rune}" : " ")
                )
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );

    /// <exception cref="InputException">It is empty, too long, or more than a line.</exception>
    public static string Checked(string name, string ofWhat) =>
        name.Trim() is { Length: > 0 and <= Longest } trimmed && !name.Any(char.IsControl)
            ? trimmed
            : throw new InputException(
                $"{InputException.Quote(name)} is no name for {ofWhat}",
                $"use one line of up to {Longest} characters"
            );
}
