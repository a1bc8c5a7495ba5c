using System.Reflection;
using System.Text.RegularExpressions;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class SafetyPageTests
{
    private static readonly string Page = File.ReadAllText(Repository.File("docs/safety.md"));

    [Fact]
    public void Every_test_that_the_page_names_exists()
    {
        HashSet<string> tests =
        [
            .. typeof(SafetyPageTests)
                .Assembly.GetExportedTypes()
                .SelectMany(type => type.GetMethods())
                .Where(method => method.IsDefined(typeof(FactAttribute)))
                .SelectMany(test => (string[])[test.DeclaringType!.Name, $"{test.DeclaringType.Name}.{test.Name}"]),
        ];
        string[] named = [.. Regex.Matches(Page, @"`(\w+Tests(On)?\b[^`]*)`").Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(named);
        Assert.Empty(named.Except(tests));
    }

    [Fact]
    public void Every_hazard_on_the_page_names_a_test()
    {
        string section = Page.Split("\n## ").Single(each => each.StartsWith("Hazards", StringComparison.Ordinal));
        string[] rows = [.. section.Split('\n').Where(line => line.StartsWith('|')).Skip(2)];
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Matches(@"Tests(On)?\.\w+` \|$", row));
    }
}
