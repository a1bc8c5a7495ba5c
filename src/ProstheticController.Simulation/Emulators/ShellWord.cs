namespace ProstheticController.Simulation.Emulators;

internal static class ShellWord
{
    /// <summary>So that a shell takes it as one word, and as it is.</summary>
    public static string Quoted(string word) =>
        word.All(c => char.IsAsciiLetterOrDigit(c) || "/:._-".Contains(c)) ? word : $"'{word.Replace("'", @"'\''")}'";
}
