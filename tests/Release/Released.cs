using System.Text.Json.Nodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

/// <summary>What the released build wrote and printed. <c>Fixtures/remake</c> shows how each file was made.</summary>
internal static class Released
{
    public static string PathOf(string name) => Repository.File($"tests/Release/Fixtures/{name}");

    public static string Text(string name) => File.ReadAllText(PathOf(name));

    public static JsonNode Json(string name) => JsonNode.Parse(Text(name))!;

    public static string Profile(string decoder) => PathOf($"profiles/{decoder}.profile");

    public static string[] Files(string folder, string pattern = "*") =>
        [.. Directory.GetFiles(PathOf(folder), pattern).Order(StringComparer.Ordinal)];

    /// <summary>Passes if the present build has all that the release had, whatever it has besides.</summary>
    public static void AssertKept(IEnumerable<string> released, IEnumerable<string> present)
    {
        string[] promised = [.. released];
        Assert.NotEmpty(promised);
        string[] lost = [.. promised.Except(present)];
        Assert.True(lost.Length == 0, $"the release had these, and this build does not:\n{string.Join('\n', lost)}");
    }

    /// <summary>Runs a verb with <c>--json</c>, and compares its fields with those of a released output.</summary>
    public static void AssertPrintsFieldsOf(string output, params string[] arguments) =>
        AssertKept(
            JsonLines.Fields(Json($"json/{output}.json")),
            JsonLines.Fields(JsonNode.Parse(Child.Prosthetic([.. arguments, "--json"]).Succeeded().Output))
        );
}
