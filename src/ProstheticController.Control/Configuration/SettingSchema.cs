using System.Text.Json.Nodes;

namespace ProstheticController.Control.Configuration;

/// <summary>The parts from which the JSON Schema of a tuning is put together.</summary>
internal static class SettingSchema
{
    public static (string Name, JsonNode? Schema) Number<T>(Parameter<T> parameter)
    {
        var schema = new JsonObject
        {
            ["type"] = "number",
            ["minimum"] = parameter.Least,
            ["maximum"] = parameter.Most,
            ["title"] = parameter.Label,
            ["description"] = parameter.Help,
            ["x-unit"] = parameter.Unit,
        };
        if (parameter.Follows is (string followed, _))
        {
            (schema["type"], schema["x-follows"]) = (Strings(["number", "null"]), followed);
        }

        return (parameter.Name, schema);
    }

    public static (string Name, JsonNode? Schema) Flag(string name, string label, string help) =>
        (
            name,
            new JsonObject
            {
                ["type"] = "boolean",
                ["title"] = label,
                ["description"] = help,
            }
        );

    public static JsonObject Choice(string label, string help, IEnumerable<string> values) =>
        new()
        {
            ["title"] = label,
            ["description"] = help,
            ["enum"] = Strings(values),
        };

    public static JsonObject Properties(string label, IEnumerable<(string, JsonNode?)> properties) =>
        new()
        {
            ["type"] = "object",
            ["title"] = label,
            ["additionalProperties"] = false,
            ["properties"] = Object(properties),
        };

    public static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    public static JsonArray Strings(IEnumerable<string> values) => new([.. values.Select(value => (JsonNode)value)]);

    public static JsonObject Object(IEnumerable<(string Name, JsonNode? Value)> members) =>
        new(members.Select(each => KeyValuePair.Create(each.Name, each.Value)));
}
