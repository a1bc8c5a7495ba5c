using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace ProstheticController.Cli;

/// <summary>Checks the command line, and puts what is wrong with it in one line.</summary>
internal static class Usage
{
    /// <summary>An option that takes a number within bounds.</summary>
    public static Option<T?> Number<T>(string name, string placeholder, T least, T most, string description)
        where T : struct, INumber<T> =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (
                    !T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T number)
                    || !(number >= least && number <= most)
                )
                {
                    result.AddError(
                        $"{name} is {InputException.Quote(text)}; give a {(number is int ? "whole " : "")}number from {least} to {most}"
                    );
                }

                return number;
            },
        };

    public static Option<double?> Seconds(string description) => Number("--seconds", "N", 0.0, 2_000_000, description);

    public static Option<string> Text(string name, string placeholder, string description, bool required = false) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Required = required,
        };

    public static string Explain(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "prosthetic --help" : $"prosthetic {command.Name} --help";
        string[] known =
        [
            .. command.Options.Select(option => option.Name),
            .. command.Subcommands.Select(verb => verb.Name),
        ];

        // A misspelt option is taken for an argument, and the argument after it is then the one left over.
        string? unknown = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word));
        if (parsed.UnmatchedTokens is [string first, ..])
        {
            string word = command is RootCommand ? first : unknown ?? first;
            string remedy = Spelling.Nearest(word, known) is { } nearest
                ? $"did you mean '{nearest}'?"
                : $"see '{help}'";
            return $"{InputException.Quote(word)} is not understood; {remedy}";
        }

        string cause = parsed.Errors[0].Message.TrimEnd('.');
        return cause.Contains(';') ? cause : $"{cause}; see '{help}'";
    }
}
