using System.Text.Json.Nodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

/// <summary>What the released builds wrote and printed. Each one's <c>recipe.sh</c> shows how its files were made.</summary>
internal static class Released
{
    /// <summary>Commit 3f528fc.</summary>
    public const string First = "first";

    /// <summary>Commit 515cf58.</summary>
    public const string Second = "second";

    public static string[] All => [First, Second];

    public static string PathOf(string name, string release = First) =>
        Repository.File($"tests/Release/Fixtures/{(release == First ? "" : $"{release}/")}{name}");

    public static string Text(string name, string release = First) => File.ReadAllText(PathOf(name, release));

    public static JsonNode Json(string name, string release = First) => JsonNode.Parse(Text(name, release))!;

    public static string Profile(string decoder, string release = First) =>
        PathOf($"profiles/{decoder}.profile", release);

    public static string[] Files(string folder, string pattern = "*", string release = First) =>
        [.. Directory.GetFiles(PathOf(folder, release), pattern).Order(StringComparer.Ordinal)];

    /// <summary>Each release, with the name of each file that it has in a folder.</summary>
    public static TheoryData<string, string> Each(string folder)
    {
        TheoryData<string, string> cases = [];
        foreach (string release in All)
        {
            Array.ForEach(Files(folder, "*", release), file =>
                cases.Add(release, Path.GetFileNameWithoutExtension(file))
            );
        }

        return cases;
    }

    /// <summary>Passes if the present build has all that the release had, whatever it has besides.</summary>
    public static void AssertKept(IEnumerable<string> released, IEnumerable<string> present)
    {
        string[] promised = [.. released];
        Assert.NotEmpty(promised);
        string[] lost = [.. promised.Except(present)];
        Assert.True(lost.Length == 0, $"the release had these, and this build does not:\n{string.Join('\n', lost)}");
    }

    /// <summary>Runs a verb with <c>--json</c>, and compares its fields with those of a released output.</summary>
    public static void AssertPrintsFieldsOf(string release, string output, params string[] arguments) =>
        AssertKept(
            JsonLines.Fields(Json($"json/{output}.json", release)),
            JsonLines.Fields(JsonNode.Parse(Child.Prosthetic([.. arguments, "--json"]).Succeeded().Output))
        );
}
