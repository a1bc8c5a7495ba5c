using System.Text.Json.Nodes;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class EverydayVerbTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void They_reach_a_running_controller_whose_pause_and_restart_raise_no_false_alarm()
    {
        using (var served = new Served(_scratch["state"]))
        {
            served.Program.WaitFor("state   active");
            served.Program.Signal("STOP");
            Thread.Sleep(400);
            served.Program.Signal("CONT");
            served.Program.WaitFor("state   holding");
            Assert.DoesNotContain("output failed", served.Program.Output);

            Assert.Equal("stopped\n", served.Client("stop").Succeeded().Output);
            Assert.DoesNotContain("stopped", served.Client("arm").Succeeded().Output);
            Assert.Equal(
                1,
                (int)
                    JsonNode.Parse(served.Client("usage", "--json").Succeeded().Output)!["days"]!.AsArray()[^1]![
                        "stops"
                    ]!
            );

            served
                .Ask($"PATCH /api/profiles/{served.Status["profile_id"]}", """{"name": "Mine"}""")
                .RefusedWith(409, "demo");
            using var file = new MemoryStream();
            ProfileFile.Write(Wearers.Covariance, file);
            served.Ask($"POST /api/profiles/{served.Ask("POST /api/profiles", file.ToArray()).Json["id"]}/use");
            served.Client("set", "rejection=0.6").Succeeded();
            served.Client("backup", "--out", _scratch["b.zip"]).Succeeded();

            served.Client("set", "rejection=0.9").Succeeded();
            served.Client("restore", _scratch.Write("bad.zip", "text")).RefusedWith("not a backup");
            Assert.NotEqual("stopped", (string?)served.Status["state"]);
            served.Client("restore", _scratch["b.zip"]).Succeeded();
            Assert.Equal(0.6, (double)served.Ask("GET /api/tuning").Json["rejection"]!);
            Eventually.Holds(() => (string?)served.Status["state"] == "stopped");
        }

        using var restarted = new Served(_scratch["state"]);
        Assert.Equal(
            ("Uploaded", "[]"),
            ((string?)restarted.Status["profile"], restarted.Status["notices"]!.ToJsonString())
        );
    }
}
