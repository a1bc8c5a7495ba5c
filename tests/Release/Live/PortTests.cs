using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release.Live;

public sealed class PortTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Released.First)]
    [InlineData(Released.Second)]
    public void Every_released_route_has_its_parameters_and_fields_and_requires_no_more(string release)
    {
        using Served served = Serve(release, "covariance");
        Dictionary<string, JsonNode> released = Routes(Released.Json("port/openapi.json", release));
        Dictionary<string, JsonNode> present = Routes(served.Ask("GET /api/openapi.json").Json);
        Released.AssertKept(released.SelectMany(Offered), present.SelectMany(Offered));
        Assert.Empty(
            present
                .Where(route => released.ContainsKey(route.Key))
                .SelectMany(Required)
                .Except(released.SelectMany(Required))
        );
    }

    [Theory]
    [InlineData(Released.First)]
    [InlineData(Released.Second)]
    public void The_wearer_may_use_just_those_released_routes_that_they_could(string release)
    {
        using Served served = Serve(release, "covariance");
        Assert.All(Routes(Released.Json("port/openapi.json", release)), route =>
        {
            string request = Regex.Replace(route.Key, @"\{\w+\}", "0");
            Answer answer = served.Ask(request, null, ("Authorization", $"Bearer {served.WearerToken}"));
            Assert.NotEqual(HttpStatusCode.Unauthorized, answer.Status);
            Assert.Equal(
                (route.Key, (string?)route.Value["description"] == "Takes the prosthetist's token."),
                (route.Key, answer.Status == HttpStatusCode.Forbidden)
            );
        });
    }

    [Theory]
    [InlineData(Released.First, "covariance")]
    [InlineData(Released.First, "rcnn")]
    [InlineData(Released.First, "composite-acc")]
    [InlineData(Released.Second, "covariance")]
    [InlineData(Released.Second, "covariance-regression")]
    [InlineData(Released.Second, "two-site")]
    public void Every_released_tuning_setting_has_its_unit_and_choices_and_at_least_its_range(
        string release,
        string decoder
    )
    {
        using Served served = Serve(release, decoder);
        JsonNode released = Released.Json($"port/tuning-schema-{decoder}.json", release);
        JsonNode present = served.Ask("GET /api/tuning/schema").Json;
        Released.AssertKept(Schema.Offered(released), Schema.Offered(present));

        Dictionary<string, (double Least, double Most)> ranges = Schema.Ranges(present);
        Assert.All(Schema.Ranges(released), setting =>
        {
            (double least, double most) = ranges[setting.Key];
            Assert.InRange(setting.Value.Least, least, most);
            Assert.InRange(setting.Value.Most, least, most);
        });
    }

    [Theory]
    [InlineData(Released.First)]
    [InlineData(Released.Second)]
    public void Every_released_metric_has_its_type_and_labels(string release)
    {
        using Served served = Serve(release, "covariance");
        Released.AssertKept(
            Metrics(Released.Text("port/metrics.txt", release)),
            Metrics(served.Ask("GET /metrics").Text)
        );
    }

    [Fact]
    public void This_build_has_a_version_of_its_own_and_gives_it_everywhere()
    {
        using Served served = Serve(Released.Second, "covariance");
        var version = Version.Parse(Child.Prosthetic("--version").Succeeded().Output);
        Assert.Equal(version, VersionIn(served.Ask("GET /api/openapi.json").Json));
        Assert.All(Released.All, release =>
            Assert.True(version > VersionIn(Released.Json("port/openapi.json", release)))
        );

        static Version VersionIn(JsonNode openApi) => Version.Parse((string)openApi["info"]!["version"]!);
    }

    /// <summary>By method and path, such as <c>GET /api/status</c>.</summary>
    private static Dictionary<string, JsonNode> Routes(JsonNode openApi) =>
        (
            from path in openApi["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            select ($"{method.Key.ToUpperInvariant()} {path.Key}", method.Value!)
        ).ToDictionary();

    private static IEnumerable<string> Offered(KeyValuePair<string, JsonNode> route) =>
        [
            route.Key,
            .. route.Value["parameters"]!.AsArray().Select(each => $"{route.Key} takes {each!["in"]} {each["name"]}"),
            .. Bodies(route.Value["requestBody"])
                .SelectMany(body => Schema.Offered(body.Value!["schema"], $"{route.Key} takes {body.Key} ")),
            .. from response in route.Value["responses"]!.AsObject()
            from body in Bodies(response.Value)
            from line in Schema.Offered(body.Value!["schema"], $"{route.Key} answers {response.Key} {body.Key} ")
            select line,
        ];

    private static IEnumerable<string> Required(KeyValuePair<string, JsonNode> route) =>
        Bodies(route.Value["requestBody"]).SelectMany(body => Schema.Required(body.Value!["schema"], $"{route.Key} "));

    /// <summary>By media type.</summary>
    private static JsonObject Bodies(JsonNode? message) => message?["content"]?.AsObject() ?? [];

    /// <summary>Each line that declares a type, and each series without its value.</summary>
    private static IEnumerable<string> Metrics(string text) =>
        Regex.Matches(text, @"^(# TYPE .*|[^#\s]\S*)", RegexOptions.Multiline).Select(match => match.Value);

    private Served Serve(string release, string decoder) =>
        new(_scratch["state"], "--profile", Released.Profile(decoder, release));
}
