using System.Text.Json.Nodes;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class BootTests : IDisposable
{
    private const string Gain = """{"joints": {"hand": {"gain": 0.4}}}""";

    private readonly Scratch _scratch = new();

    public BootTests() => ProfileFile.Save(Wearers.Covariance, Profile);

    private string Profile => _scratch["me.profile"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_damaged_profile_and_tuning_give_way_to_the_last_good_ones_and_it_says_so()
    {
        using (Served first = Start())
        {
            Assert.NotNull(first.Ask("PATCH /api/tuning", Gain).Json);
        }

        Damage(Profile, Own("profiles.json"));
        File.WriteAllText(Own("tuning.json"), File.ReadAllText(Own("tuning.json")).Replace("0.4", "904"));
        using Served second = Start();
        second.Program.WaitFor("motion  hand_close");
        Assert.Equal(0.4, (double)second.Ask("GET /api/tuning").Json["joints"]!["hand"]!["gain"]!);
        Assert.Collection(
            Notices(second),
            notice => Assert.Matches("profiles.json: is damaged.*last good copy", notice),
            notice => Assert.Matches("me.profile: is damaged.*last good profile, 'me.profile'", notice),
            notice => Assert.Matches("tuning.json.*904.*last good copy", notice)
        );
        Assert.Contains("904", File.ReadAllText(Own("tuning.json.damaged")));
    }

    [Fact]
    public void A_damaged_calibration_gives_way_to_the_one_before()
    {
        string id;
        using (Served first = Start())
        {
            id = Switch(first, Wearers.Network);
        }

        Damage(Own($"{id}.profile"));
        using Served second = Start();
        Assert.Equal("me.profile", (string?)second.Status["profile"]);
        Assert.Contains("'new' is damaged", Assert.Single(Notices(second)));
    }

    [Fact]
    public void With_no_good_profile_the_limb_stays_still_until_the_page_gives_it_one()
    {
        Damage(Profile);
        using Served served = Start();
        served.Program.WaitFor("state   ");
        Assert.Contains("the limb stays still", Assert.Single(Notices(served)));
        Assert.Contains("<html", served.Ask("GET /").Text);
        Assert.Null(served.Status["profile_id"]);
        Switch(served, Wearers.Covariance);
        Eventually.Holds(() => (string?)served.Status["state"] == "active");
    }

    [Fact]
    public void With_no_good_profile_a_sensor_of_unknown_shape_is_left_alone_and_the_page_works()
    {
        Damage(Profile);
        using Served served = Start("--source", $"file:{_scratch.Write("two.csv", "1,2\n3,4\n")}");
        Assert.Contains("give the sensor's layout", Assert.Single(Notices(served)));
        Assert.Equal("waiting", (string?)served.Status["state"]);
    }

    [Fact]
    public void With_no_good_tuning_the_limb_starts_stopped_each_time()
    {
        using (Served first = Start())
        {
            Assert.NotNull(first.Ask("PATCH /api/tuning", Gain).Json);
        }

        Damage(Own("tuning.json"), Own("tuning.json.good"));
        for (int start = 0; start < 2; start++)
        {
            using Served served = Start();
            Assert.Equal("stopped", (string?)served.Status["state"]);
            Assert.Contains("no good copy", Assert.Single(Notices(served)));
            served.Program.Signal("TERM");
            served.Program.Finish().Succeeded();
        }
    }

    [Fact]
    public void With_no_record_of_the_profile_in_use_the_limb_starts_stopped_until_one_is_chosen()
    {
        string id;
        using (Served first = Start())
        {
            id = Switch(first, Wearers.Network);
        }

        Damage(Own("profiles.json"), Own("profiles.json.good"));
        List<string?> states = [];
        for (int start = 0; start < 3; start++)
        {
            using Served served = Start();
            states.Add((string?)served.Status["state"]);
            Assert.NotNull(start == 1 ? served.Ask($"POST /api/profiles/{id}/use").Json : served.Status);
            served.Program.Signal("TERM");
            served.Program.Finish().Succeeded();
        }

        Assert.Equal([true, true, false], states.Select(state => state == "stopped"));
    }

    [SkippableFact]
    public void On_a_full_disk_the_limb_still_starts()
    {
        const string Script = """
            mount -t tmpfs -o size=1m state "$1"
            "$0" run --state "$1" --profile "$2" --seconds 0.1 >/dev/null
            cat /dev/zero >"$1/filler" 2>/dev/null
            exec "$0" run --state "$1" --profile "$2" --listen "$3"
            """;
        string state = Directory.CreateDirectory(_scratch["state"]).FullName;
        using var run = new Child([
            .. Namespaces.Unshare(),
            "sh",
            "-c",
            Script,
            Child.Executable,
            state,
            Profile,
            "192.0.2.1:8750",
        ]);
        run.WaitFor("motion  hand_close");
        Assert.All(["Open http://127.0.0.1:", "cannot listen on 192.0.2.1", "will not find the port"], text =>
            Assert.Contains(text, run.Output)
        );
    }

    [Fact]
    public void Away_from_its_network_the_page_is_still_open_to_this_machine()
    {
        using Served served = Start("--listen", "192.0.2.1:8750");
        Assert.Contains("open only to this machine", Assert.Single(Notices(served)));
    }

    [Fact]
    public void A_misspelt_path_or_a_bare_trial_is_refused_instead()
    {
        Child
            .Prosthetic("run", "--state", _scratch["state"], "--profile", _scratch["mee.profile"])
            .RefusedWith("no such profile");
        Damage(Profile);
        Child.Prosthetic("run", "--profile", Profile).RefusedWith("is damaged");
    }

    private static void Damage(params string[] paths) =>
        Array.ForEach(paths, path => File.WriteAllBytes(path, File.ReadAllBytes(path)[..^30]));

    private static string[] Notices(Served served) =>
        [.. served.Status["notices"]!.AsArray().Select(notice => (string)notice!)];

    private string Switch(Served served, Profile profile)
    {
        ProfileFile.Save(profile, _scratch["new"]);
        JsonNode shelf = served.Ask("POST /api/profiles?name=new", File.ReadAllBytes(_scratch["new"])).Json;
        Assert.NotNull(shelf);
        string id = ProfileFile.IdOf(profile);
        Assert.Equal(id, (string?)served.Ask($"POST /api/profiles/{id}/use").Json["profile_id"]);
        return id;
    }

    private string Own(string name) => Path.Combine(Directory.GetDirectories(_scratch["state/wearers"]).Single(), name);

    private Served Start(params string[] options) => new(_scratch["state"], ["--profile", Profile, .. options]);
}
