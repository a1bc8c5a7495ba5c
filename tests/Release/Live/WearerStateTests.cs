using System.Net;
using System.Text.Json.Nodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release.Live;

/// <summary>The real program starts on the second release's state folder, or on its backup restored to an empty one.</summary>
public sealed class WearerStateTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_goes_on_with_the_wearer_the_check_in_and_what_was_learnt(bool isRestored)
    {
        using Served served = Serve(isRestored);
        (JsonNode released, JsonNode present) = (Json("port/status.json"), served.Status);
        Assert.All(["wearer", "profile", "profile_id", "tuning_revision"], field =>
            Released.AssertKept(JsonLines.Values(released[field]!, field), JsonLines.Values(present[field], field))
        );
        Assert.NotEqual("stopped", (string?)present["state"]);

        // Which motion each was taken for is worked out anew, and the simulated wearer's routine teaches nothing more.
        Eventually.Holds(() => Contractions(served.Status) > 0, () => $"{served.Status["learning"]}");
        Assert.Empty(Directory.GetFiles(served.State, "*.damaged", SearchOption.AllDirectories));
        Assert.DoesNotContain("damaged", served.Program.Output);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Its_records_are_served_as_they_were(bool isRestored)
    {
        using Served served = Serve(isRestored);
        Assert.All(["tuning/history", "profiles", "assessments", "assessments/1"], path =>
            AssertServes(served, path, Json($"port/{path.Replace('/', '-')}.json"))
        );
        Assert.All(Released.Files("state", "*.recordings.zip", Released.Second), file =>
        {
            Answer answer = served.Ask($"GET /api/profiles/{Path.GetFileName(file).Split('.')[0]}/recordings");
            Assert.Equal(HttpStatusCode.OK, answer.Status);
            Assert.Equal(File.ReadAllBytes(file), answer.Body);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Its_usage_log_has_every_figure(bool isRestored)
    {
        Prepare(isRestored);
        string present = Child.Prosthetic("usage", "--state", _scratch["state"], "--json").Succeeded().Output;
        Released.AssertKept(JsonLines.Values(Json("json/usage.json")), JsonLines.Values(JsonNode.Parse(present)));
    }

    [Fact]
    public void The_tuning_of_the_config_and_of_the_port_is_in_force_for_each_scheme()
    {
        const string OfClasses = """
            {
              "rejection": 0.6, "unfamiliar_margin": 0.3, "misplaced_speed": 0.25,
              "release_guard_ms": 300, "pattern_tolerance": 0.5, "longest_contraction_s": 20,
              "joints": { "hand": { "closing_gain": 0.6, "opening_threshold": 0.2 } }
            }
            """;
        const string OfSites =
            """{ "two_site": { "wins": "first", "switching": "four_channel", "open": { "on": 0.3 } } }""";
        using Served served = Serve(isRestored: false);
        AssertServes(served, "tuning", JsonNode.Parse(OfClasses)!);

        Assert.Equal("Sites", (string?)served.Ask("POST /api/profiles/fall-back").Json["profile"]);
        AssertServes(served, "tuning", JsonNode.Parse(OfSites)!);
    }

    private static JsonNode Json(string name) => Released.Json(name, Released.Second);

    private static int Contractions(JsonNode status) =>
        status["learning"]!["contractions"]!.AsObject().Sum(motion => (int)motion.Value!);

    private static void AssertServes(Served served, string path, JsonNode released) =>
        Released.AssertKept(JsonLines.Values(released), JsonLines.Values(served.Ask($"GET /api/{path}").Json));

    private void Prepare(bool isRestored)
    {
        if (isRestored)
        {
            Child
                .Prosthetic(
                    "restore",
                    Released.PathOf("backups/wearer.zip", Released.Second),
                    "--state",
                    _scratch["state"]
                )
                .Succeeded();
        }
        else
        {
            Child.Run("cp", "-r", Released.PathOf("state", Released.Second), _scratch["state"]).Succeeded();
        }
    }

    private Served Serve(bool isRestored)
    {
        Prepare(isRestored);
        return new(_scratch["state"], "--config", Released.PathOf("config.jsonc", Released.Second));
    }
}
