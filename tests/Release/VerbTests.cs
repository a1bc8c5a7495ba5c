using System.Text.RegularExpressions;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

public class VerbTests
{
    public static TheoryData<string, string> Verbs => Released.Each("help");

    [Theory]
    [MemberData(nameof(Verbs))]
    public void A_released_verb_takes_all_that_it_took_and_requires_no_more(string release, string verb)
    {
        string released = Released.Text($"help/{verb}.txt", release);
        string present = Child.Prosthetic(verb, "--help").Succeeded().Output;
        Released.AssertKept(Offered(released), Offered(present));
        Assert.Empty(RequiredOptions(present).Except(RequiredOptions(released)));
        Assert.InRange(RequiredArguments(present), 0, RequiredArguments(released));
    }

    [Theory]
    [InlineData(Released.First, "evaluate-classes", "motions.bdf", "covariance")]
    [InlineData(Released.First, "evaluate-whole", "whole.bdf", "composite-acc")]
    [InlineData(Released.Second, "evaluate-classes", "motions.bdf", "covariance")]
    [InlineData(Released.Second, "evaluate-two-site", "motions.bdf", "two-site")]
    public void Evaluate_prints_every_released_field(string release, string output, string recording, string decoder) =>
        Released.AssertPrintsFieldsOf(
            release,
            output,
            "evaluate",
            Released.PathOf($"recordings/{recording}", release),
            "--profile",
            Released.Profile(decoder, release)
        );

    [Fact]
    public void Evaluate_prints_every_released_field_of_a_regressor()
    {
        using var scratch = new Scratch();
        Child
            .Prosthetic("simulate", "--out", scratch.Folder, "--channels", "4", "--rate", "200", "--repetitions", "1")
            .Succeeded();
        Released.AssertPrintsFieldsOf(
            Released.First,
            "evaluate-regression",
            "evaluate",
            scratch["trials.csv"],
            "--profile",
            Released.Profile("covariance-regression")
        );
    }

    [Theory]
    [InlineData(Released.First)]
    [InlineData(Released.Second)]
    public void Inspect_prints_every_released_field(string release) =>
        Released.AssertPrintsFieldsOf(
            release,
            "inspect",
            "inspect",
            Released.PathOf("recordings/motions.bdf", release)
        );

    [Theory]
    [InlineData(Released.First, "fitts")]
    [InlineData(Released.Second, "fitts")]
    [InlineData(Released.Second, "tac")]
    public void A_simulated_test_prints_every_released_field(string release, string verb) =>
        Released.AssertPrintsFieldsOf(release, verb, verb, "--profile", Released.Profile("covariance", release));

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
