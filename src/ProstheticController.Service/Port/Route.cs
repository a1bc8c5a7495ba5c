using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using Microsoft.AspNetCore.Http;

namespace ProstheticController.Service.Port;

/// <summary>A body's media type, and its schema if it is JSON.</summary>
internal sealed record Body(string MediaType, Func<JsonNode>? Schema = null)
{
    public static Body Of<T>() =>
        new("application/json", () =>
            ServiceJson
                .Of<T>()
                .GetJsonSchemaAsNode(new() { TreatNullObliviousAsNonNullable = true, TransformSchemaNode = Titled })
        );

    /// <summary>Names each record, so that a generator of clients can make one type of it wherever it appears.</summary>
    private static JsonNode Titled(JsonSchemaExporterContext context, JsonNode schema)
    {
        if (schema is JsonObject record && record.ContainsKey("properties"))
        {
            Type type = context.TypeInfo.Type;
            record.Insert(0, "title", (Nullable.GetUnderlyingType(type) ?? type).Name);
        }

        return schema;
    }
}

/// <summary>The one declaration of a route, which both serves it and describes it.</summary>
/// <param name="Role">The least that may use it.</param>
internal sealed record Route(string Method, string Path, Role Role, string Summary, Func<Call, Task> Answer)
{
    public Body? Takes { get; init; }

    public Body? Gives { get; init; }

    /// <summary>How long a dated request may have been on its way. Null for one that is right however late it comes.</summary>
    public TimeSpan? Life { get; init; } = Method == "GET" ? null : OrderClock.UsualLife;

    /// <summary>It is carried out whichever wearer and profile its sender had in mind.</summary>
    public bool IsUnconditional { get; init; }

    /// <summary>Query and header parameters, as OpenAPI has them.</summary>
    public IReadOnlyList<(string In, string Name, string Help)> Parameters { get; init; } = [];

    public static Route Json<T>(string method, string path, Role role, string summary, Func<Call, T> answer) =>
        JsonAsync(method, path, role, summary, call => Task.FromResult(answer(call)));

    public static Route JsonAsync<T>(
        string method,
        string path,
        Role role,
        string summary,
        Func<Call, Task<T>> answer
    ) => new(method, path, role, summary, async call =>
        {
            T answered = await answer(call);
            call.RequireAdmitted();
            await call.Context.Response.WriteAsJsonAsync(answered, ServiceJson.Of<T>());
        }) { Gives = Body.Of<T>() };
}
