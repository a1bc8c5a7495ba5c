using System.Text.RegularExpressions;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

public class VerbTests
{
    public static TheoryData<string> Verbs =>
        [.. Released.Files("help").Select(file => Path.GetFileNameWithoutExtension(file))];

    [Theory]
    [MemberData(nameof(Verbs))]
    public void A_released_verb_takes_all_that_it_took_and_requires_no_more(string verb)
    {
        string released = Released.Text($"help/{verb}.txt");
        string present = Child.Prosthetic(verb, "--help").Succeeded().Output;
        Released.AssertKept(Offered(released), Offered(present));
        Assert.Empty(RequiredOptions(present).Except(RequiredOptions(released)));
        Assert.InRange(RequiredArguments(present), 0, RequiredArguments(released));
    }

    [Theory]
    [InlineData("evaluate-classes", "motions.bdf", "covariance")]
    [InlineData("evaluate-whole", "whole.bdf", "composite-acc")]
    public void Evaluate_prints_every_released_field(string output, string recording, string decoder) =>
        Released.AssertPrintsFieldsOf(
            output,
            "evaluate",
            Released.PathOf($"recordings/{recording}"),
            "--profile",
            Released.Profile(decoder)
        );

    [Fact]
    public void Evaluate_prints_every_released_field_of_a_regressor()
    {
        using var scratch = new Scratch();
        Child
            .Prosthetic("simulate", "--out", scratch.Folder, "--channels", "4", "--rate", "200", "--repetitions", "1")
            .Succeeded();
        Released.AssertPrintsFieldsOf(
            "evaluate-regression",
            "evaluate",
            scratch["trials.csv"],
            "--profile",
            Released.Profile("covariance-regression")
        );
    }

    [Fact]
    public void Inspect_prints_every_released_field() =>
        Released.AssertPrintsFieldsOf("inspect", "inspect", Released.PathOf("recordings/motions.bdf"));

    [Fact]
    public void Fitts_prints_every_released_field() =>
        Released.AssertPrintsFieldsOf("fitts", "fitts", "--profile", Released.Profile("covariance"));

    /// <summary>The verb, its arguments by place, its options, and the choices that the help lists for each.</summary>
    private static IEnumerable<string> Offered(string help)
    {
        yield return Regex.Match(help, @"^  prosthetic \S+", RegexOptions.Multiline).Value.Trim();

        int place = 0;
        foreach (
            Match row in Regex.Matches(
                help,
                @"^  (?<name>--[\w-]+|<[^>]+>)(?<value> <[^>]+>)? +(?<help>.*)",
                RegexOptions.Multiline
            )
        )
        {
            string name = row.Groups["name"].Value is ['-', ..] option ? option : $"argument {++place}";
            yield return row.Groups["value"].Success ? $"{name} VALUE" : name;

            // Either as in <a|b>, or a list such as "a, b, c" at the start of the description.
            string listed =
                Regex.Match(row.Groups["value"].Value, @"\w+(\|\w+)+").Value
                + Regex.Match(row.Groups["help"].Value, @"^[a-z\d-]+(, [a-z\d-]+)+").Value;
            foreach (string choice in listed.Split(['|', ',', ' '], StringSplitOptions.RemoveEmptyEntries))
            {
                yield return $"{name} {choice}";
            }
        }
    }

    private static IEnumerable<string> RequiredOptions(string help) =>
        Regex.Matches(help, @"(--[\w-]+) .*\(REQUIRED\)").Select(match => match.Groups[1].Value);

    /// <summary>An optional one stands in square brackets.</summary>
    private static int RequiredArguments(string help) =>
        Regex.Count(Regex.Match(help, "^  prosthetic .*", RegexOptions.Multiline).Value, " <");
}
