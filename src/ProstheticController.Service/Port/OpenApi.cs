using System.Text.Json.Nodes;

namespace ProstheticController.Service.Port;

/// <summary>The routes as an OpenAPI 3.1 document.</summary>
internal static class OpenApi
{
    public static JsonObject Describe(IEnumerable<Route> routes) =>
        new()
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject
            {
                ["title"] = "ProstheticController config port",
                ["version"] = typeof(OpenApi).Assembly.GetName().Version!.ToString(3),
            },
            ["security"] = new JsonArray(new JsonObject { ["token"] = new JsonArray() }),
            ["components"] = new JsonObject
            {
                ["securitySchemes"] = new JsonObject
                {
                    ["token"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" },
                },
            },
            ["paths"] = new JsonObject(
                routes
                    .GroupBy(route => route.Path)
                    .Select(path =>
                        Member(
                            path.Key,
                            new JsonObject(
                                path.Select(route => Member(route.Method.ToLowerInvariant(), Operation(route)))
                            )
                        )
                    )
            ),
        };

    private static JsonObject Operation(Route route)
    {
        IEnumerable<(string In, string Name, string Help)> inPath = route
            .Path.Split('/')
            .Where(part => part is ['{', ..])
            .Select(part => ("path", part[1..^1], ""));
        JsonObject operation = new()
        {
            ["summary"] = route.Summary,
            ["description"] = route.Role == Role.Wearer ? "Takes either token." : "Takes the prosthetist's token.",
            ["parameters"] = new JsonArray([
                .. inPath
                    .Concat(route.Parameters)
                    .Select(each => new JsonObject
                    {
                        ["in"] = each.In,
                        ["name"] = each.Name,
                        ["description"] = each.Help,
                        ["required"] = each.In == "path",
                        ["schema"] = new JsonObject { ["type"] = "string" },
                    }),
            ]),
            ["responses"] = new JsonObject
            {
                ["200"] = Content("Done.", route.Gives),
                ["default"] = Content("Refused, and nothing changed.", Body.Of<Failure>()),
            },
        };
        if (route.Takes is not null)
        {
            operation["requestBody"] = Content("", route.Takes);
        }

        return operation;
    }

    private static JsonObject Content(string description, Body? body) =>
        new()
        {
            ["description"] = description,
            ["content"] = new JsonObject(
                body is null
                    ? []
                    :
                    [
                        Member(
                            body.MediaType,
                            new JsonObject { ["schema"] = Inlined(body.Schema?.Invoke() ?? new JsonObject()) }
                        ),
                    ]
            ),
        };

    /// <summary>The exporter's references start from its own root, which is not this document's.</summary>
    private static JsonNode Inlined(JsonNode schema, JsonNode? root = null) =>
        schema switch
        {
            JsonObject reference when reference["$ref"]?.GetValue<string>() is { } pointer => Inlined(
                pointer.Split('/').Skip(1).Aggregate(root!, (node, name) => node[name]!),
                root
            ),
            JsonObject members => new JsonObject(
                members.Select(each =>
                    Member(each.Key, each.Value is null ? null : Inlined(each.Value, root ?? schema))
                )
            ),
            _ => schema.DeepClone(),
        };

    private static KeyValuePair<string, JsonNode?> Member(string name, JsonNode? value) => new(name, value);
}
