using System.Net;
using System.Text.Json.Nodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release.Live;

/// <summary>The real program starts on a copy of the first release's state folder, with the config that made it.</summary>
public sealed class StateFolderTests : IDisposable
{
    private static readonly JsonNode Shelf = Released.Json("port/profiles.json");
    private static readonly JsonNode History = Released.Json("port/tuning-history.json");

    private readonly Scratch _scratch = new();
    private readonly Served _served;

    public StateFolderTests()
    {
        foreach (string file in Released.Files("state"))
        {
            _scratch.Write($"state/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        _served = new Served(_scratch["state"], "--config", Released.PathOf("config.jsonc"));
    }

    public void Dispose()
    {
        _served.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void It_starts_on_the_profile_chosen_last_and_finds_nothing_damaged()
    {
        JsonNode status = _served.Status;
        Assert.Equal(
            (IdOf("Calibrated"), (int)History["revision"]!),
            ((string?)status["profile_id"], (int)status["tuning_revision"]!)
        );
        Assert.NotEqual("stopped", (string?)status["state"]);
        Assert.Empty(Directory.GetFiles(_served.State, "*.damaged", SearchOption.AllDirectories));
    }

    [Fact]
    public void The_history_the_profiles_and_the_assessments_are_served_as_they_were() =>
        Assert.All(["tuning/history", "profiles", "assessments", "assessments/1", "assessments/2"], path =>
            AssertServes(path, Released.Json($"port/{path.Replace('/', '-')}.json"))
        );

    [Fact]
    public void The_stored_tuning_is_in_force()
    {
        JsonObject stored = History["overrides"]!.DeepClone().AsObject();

        // Only a regressor has these.
        stored.Remove("dofs");
        AssertServes("tuning", stored);
    }

    [Fact]
    public void The_tuning_and_limits_of_the_config_are_in_force()
    {
        const string expected = """
            {
              "event_ms": 400,
              "joints": {
                "deviation": { "gain": 0.6, "threshold": 0.2 },
                "forearm": { "max_speed": 0.8, "max_acceleration": 4, "min_position": 0.1, "max_position": 0.9 }
              },
              "motions": { "hand_open": "wrist_extension" }
            }
            """;
        AssertServes("tuning", JsonNode.Parse(expected)!);
    }

    [Fact]
    public void A_shelved_regressor_can_be_used_and_has_its_own_tuning()
    {
        Assert.Equal("Regressor", (string?)_served.Ask($"POST /api/profiles/{IdOf("Regressor")}/use").Json["profile"]);
        AssertServes("tuning", History["regressor_overrides"]!);
        AssertServes("tuning", new JsonObject { ["dofs"] = History["overrides"]!["dofs"]!.DeepClone() });
    }

    [Fact]
    public void A_change_made_under_the_release_can_be_undone()
    {
        // The third change raised the ramp from 150 to 900 ms, and the fourth took that back.
        Assert.Equal(900, (int)_served.Ask("POST /api/tuning/history/4/undo").Json["ramp_ms"]!);
    }

    [Fact]
    public void Every_profile_its_recordings_and_the_black_box_can_be_downloaded()
    {
        string box = Path.GetFileName(Released.Files("state", "black-box-*").Single());
        Assert.Contains(box, _served.Ask("GET /api/black-box").Json.AsArray().Select(each => (string?)each!["name"]));

        AssertDownloads($"black-box/{box}", box);
        AssertDownloads($"profiles/{IdOf("Calibrated")}/recordings", $"{IdOf("Calibrated")}.recordings.zip");
        Assert.All(Shelf["profiles"]!.AsArray(), each =>
            AssertDownloads($"profiles/{each!["id"]}", $"{each["id"]}.profile")
        );
    }

    private static string? IdOf(string name) =>
        (string?)Shelf["profiles"]!.AsArray().Single(each => (string?)each!["name"] == name)!["id"];

    private void AssertServes(string path, JsonNode released) =>
        Released.AssertKept(JsonLines.Values(released), JsonLines.Values(_served.Ask($"GET /api/{path}").Json));

    private void AssertDownloads(string path, string file)
    {
        Answer answer = _served.Ask($"GET /api/{path}");
        Assert.Equal(HttpStatusCode.OK, answer.Status);
        Assert.Equal(File.ReadAllBytes(Released.PathOf($"state/{file}")), answer.Body);
    }
}
