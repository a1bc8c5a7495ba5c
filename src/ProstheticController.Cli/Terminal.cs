namespace ProstheticController.Cli;

internal static class Terminal
{
    /// <summary>Tells the user something on one line of standard error, which leaves standard output to results.</summary>
    public static void Say(string message) =>
        Console.Error.WriteLine($"prosthetic: {InputException.Printable(message)}");
}
