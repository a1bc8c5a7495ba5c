using System.Text.Json.Nodes;

namespace ProstheticController.Tests.Release.Live;

/// <summary>Reads a JSON Schema without references, as the port gives them.</summary>
internal static class Schema
{
    /// <summary>Each field, and each type, unit and named value of it, as a line.</summary>
    public static IEnumerable<string> Offered(JsonNode? schema, string path = "") =>
        Parts(schema, path)
            .SelectMany(part =>
                from keyword in (string[])["type", "enum", "examples", "x-unit"]
                from value in Listed(part.Schema[keyword])
                select $"{part.Path} has {keyword} {value}"
            )
            .Concat(Parts(schema, path).Select(part => part.Path));

    public static IEnumerable<string> Required(JsonNode? schema, string path = "") =>
        Parts(schema, path).SelectMany(part => Listed(part.Schema["required"]).Select(name => $"{part.Path}.{name}"));

    public static Dictionary<string, (double Least, double Most)> Ranges(JsonNode schema) =>
        Parts(schema, "")
            .Where(part => part.Schema.ContainsKey("minimum"))
            .ToDictionary(
                part => part.Path,
                part => ((double)part.Schema["minimum"]!, (double)part.Schema["maximum"]!)
            );

    private static IEnumerable<(string Path, JsonObject Schema)> Parts(JsonNode? node, string path) =>
        node is not JsonObject schema
            ? []
            :
            [
                (path, schema),
                // A field that may hold anything has `true` for its schema.
                .. (schema["properties"]?.AsObject() ?? []).SelectMany(field =>
                    Parts(field.Value as JsonObject ?? [], $"{path}.{field.Key}")
                ),
                .. Parts(schema["items"], $"{path}[]"),
                .. Parts(schema["additionalProperties"], $"{path}.*"),
            ];

    private static IEnumerable<string> Listed(JsonNode? node) =>
        node switch
        {
            null => [],
            JsonArray items => items.Select(item => $"{item}"),
            _ => [$"{node}"],
        };
}
