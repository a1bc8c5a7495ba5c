using System.CommandLine;

namespace ProstheticController.Cli;

/// <summary>Asks on the terminal for whatever the command line has not said.</summary>
/// <param name="takesDefaults">Asks nothing.</param>
internal sealed class Interview(ParseResult parsed, bool takesDefaults)
{
    /// <param name="usual">Is taken for an empty answer; null if there must be one.</param>
    /// <param name="read">Throws <see cref="InputException"/> for a wrong answer, and the question is then asked again.</param>
    public T Ask<T>(Option<string> option, string question, string? usual, Func<string, T> read) =>
        Choose(option, question, () => [], read, usual);

    /// <summary>The answer may be the number of a choice.</summary>
    public T Choose<T>(
        Option<string> option,
        string question,
        Func<IEnumerable<(string Answer, string Description)>> find,
        Func<string, T> read,
        string? usual = null
    )
    {
        if (parsed.GetValue(option) is { } given)
        {
            return read(given);
        }

        (string Answer, string Description)[] choices = [.. find()];
        foreach ((int at, (string answer, string description)) in takesDefaults ? [] : choices.Index())
        {
            Console.Error.WriteLine(InputException.Printable($"  {at + 1}  {answer}  {description}"));
        }

        for (; ; )
        {
            Console.Error.Write(takesDefaults ? "" : $"{question}{(usual is null ? "" : $" [{usual}]")} ");
            string? line = takesDefaults ? null : Console.ReadLine()?.Trim();
            string? answer =
                line is null or [] ? usual
                : int.TryParse(line, out int number) && number >= 1 && number <= choices.Length
                    ? choices[number - 1].Answer
                : line;
            try
            {
                return read(
                    answer
                        ?? throw new InputException(
                            $"there is no answer to '{question}'",
                            $"type one, or give {option.Name}"
                        )
                );
            }
            catch (InputException error) when (line is not null)
            {
                Terminal.Say(error.Message);
            }
        }
    }
}
