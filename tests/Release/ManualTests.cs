using System.Text.RegularExpressions;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

public sealed class ManualTests
{
    private static readonly string[] Pages =
    [
        Repository.File("README.md"),
        .. Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public void Every_link_leads_somewhere_and_every_page_and_picture_is_linked_to()
    {
        (string File, string Anchor, string From)[] links =
        [
            .. from page in Pages
            from link in Regex.Matches(File.ReadAllText(page), """(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)""")
            let target = link.Groups[1].Value
            select (
                target.Length == 0 ? page : Path.GetFullPath(target, Path.GetDirectoryName(page)!),
                link.Groups[2].Value,
                page
            ),
        ];
        Assert.All(links, link =>
            Assert.True(
                Path.Exists(link.File) && (link.Anchor.Length == 0 || AnchorsOf(link.File).Contains(link.Anchor))
            )
        );
        Assert.Empty(
            Directory
                .GetFiles(Repository.File("docs"), "*", SearchOption.AllDirectories)
                .Except(links.Select(link => link.File))
        );
    }

    [Fact]
    public void Every_command_has_a_verb_and_options_that_exist()
    {
        ILookup<string, string> options = Pages
            .SelectMany(page =>
                Regex.Matches(
                    File.ReadAllText(page),
                    @"(?:^ *|`|sudo |\./)prosthetic +([a-z][a-z-]*)([^`#|\n]*)",
                    RegexOptions.Multiline
                )
            )
            .SelectMany(command =>
                Regex
                    .Matches($"{command.Groups[2]} --help", "--[a-z][a-z-]*")
                    .Select(option => (Verb: command.Groups[1].Value, Option: option.Value))
            )
            .ToLookup(each => each.Verb, each => each.Option);
        Assert.InRange(options.Count, 20, 40);
        Assert.All(options, verb =>
        {
            string help = Child.Prosthetic(verb.Key, "--help").Succeeded().Output;
            Assert.Contains($"prosthetic {verb.Key}", help);
            Assert.Empty(verb.Except(Regex.Matches(help, "--[a-z][a-z-]*").Select(option => option.Value)));
        });
    }

    [Fact]
    public void The_commands_for_trying_it_on_files_run_as_they_are_written()
    {
        string page = File.ReadAllText(Repository.File("docs/commands.md"));
        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["prosthetic"], Child.Executable);
        Child
            .Run(
                "sh",
                "-ec",
                $"cd {scratch.Folder}\n{Regex.Match(page, "```sh\n(.*?)```", RegexOptions.Singleline).Groups[1]}"
            )
            .Succeeded();
        Assert.StartsWith("time_s,state,label", File.ReadAllText(scratch["decisions.csv"]));
    }

    [Fact]
    public void The_READMEs_figures_are_those_of_the_results()
    {
        (string readme, string results) = (
            File.ReadAllText(Pages[0]),
            File.ReadAllText(Repository.File("docs/results.md"))
        );
        string[] Row(string start) =>
            results
                .Split('\n')
                .First(line => line.StartsWith($"| {start} |", StringComparison.Ordinal))
                .Split('|', StringSplitOptions.TrimEntries);
        string Ours(string occasion) =>
            Row($"`armband` | {occasion} | 25") is var row
                ? string.Join(" | ", row[4], row[5], row[7], row[9], row[10])
                : "";
        string Theirs(string occasion) => string.Join(" | ", Row(occasion)[2..^1]);

        string[] figures =
        [
            Ours("same sitting"),
            Ours("later, unaided"),
            Ours("later, checked in"),
            $"reaches {Row("This controller | 1")[4]} % of postures, and {Row("Time-domain features and LDA | 1")[4]} %",
            Theirs("same sitting"),
            Theirs("later, unaided"),
            $"names {Row("LibEMG, quoted | `gforce`")[3]} %",
            $"name {Row("`covariance` | `gforce`")[3]} %",
            $"{Row("`covariance` | `amputee`")[3]} % of decisions are right, or {Row("`covariance` | `amputee`, `medium-*`")[3]} %",
        ];
        Assert.All(figures, figure => Assert.Contains(figure, readme));
    }

    /// <summary>As GitHub makes them from the headings.</summary>
    private static IEnumerable<string> AnchorsOf(string page) =>
        Regex
            .Matches(File.ReadAllText(page), "^#+ (.*)", RegexOptions.Multiline)
            .Select(heading =>
                Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            );
}
