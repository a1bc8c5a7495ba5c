using System.Text.Json.Nodes;

namespace ProstheticController.Tests.Release;

/// <summary>JSON as one line for each fact in it, so that a comparison allows additions and names what was lost.</summary>
internal static class JsonLines
{
    /// <summary>Such as <c>.history[0].by = "wearer"</c>.</summary>
    public static IEnumerable<string> Values(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject members => members.SelectMany(each => Values(each.Value, $"{path}.{each.Key}")),
            JsonArray items => items
                .SelectMany((item, index) => Values(item, $"{path}[{index}]"))
                .Append($"{path} has {items.Count} items"),
            _ => [$"{path} = {node?.ToJsonString() ?? "null"}"],
        };

    /// <summary>Such as <c>.history[].by</c>.</summary>
    public static IEnumerable<string> Fields(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject members => members.SelectMany(each =>
                Fields(each.Value, $"{path}.{each.Key}").Prepend($"{path}.{each.Key}")
            ),
            JsonArray items => items.SelectMany(item => Fields(item, $"{path}[]")),
            _ => [],
        };
}
