using System.IO.Compression;
using System.Net;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class WearerPortTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_second_wearer_has_nothing_of_the_first_not_even_the_configured_profile_and_the_first_gets_all_back()
    {
        ProfileFile.Save(Wearers.Covariance, _scratch["first.profile"]);
        string[] options = ["--profile", _scratch["first.profile"]];
        string first;
        using (var served = new Served(_scratch["state"], options))
        {
            first = (string)served.Ask("PUT /api/wearer", """{"name": "A"}""").Json["wearer_id"]!;
            served.Ask("PATCH /api/tuning", """{"joints": {"wrist": {"direction": -1}}}""");
            Eventually.Holds(() => served.Ask("GET /api/usage").Json["days"]![0]!["movements"]!.AsObject().Count > 0);
            Assert.NotNull(served.Ask("POST /api/black-box").Json["name"]);

            Assert.Equal(
                "left",
                (string?)served.Ask("POST /api/wearers", """{"name": "B", "side": "left"}""").Json["side"]
            );
            Assert.Equal("stopped", (string?)served.Status["state"]);
            AssertHasNothing(served);
            Assert.Empty(served.Ask("GET /api/black-box").Json.AsArray());
            served.Ask("POST /api/profiles/rollback").RefusedWith(409, "no earlier profile");
        }

        using var again = new Served(_scratch["state"], options);
        AssertHasNothing(again);
        Assert.Contains(NamesIn(again.Ask($"GET /api/wearers/{first}/export")), name =>
            name.EndsWith("-button.bdf", StringComparison.Ordinal)
        );

        JsonNode status = again.Ask($"POST /api/wearers/{first}/use").Json;
        Assert.Equal(
            ("A", "first.profile", "stopped"),
            ((string?)status["wearer"]!["name"], (string?)status["profile"], (string?)status["state"])
        );
        Assert.Equal(-1, (int)again.Ask("GET /api/tuning").Json["joints"]!["wrist"]!["direction"]!);
        Assert.Single(again.Ask("GET /api/black-box").Json.AsArray());

        string second = (string)again.Ask("GET /api/wearers").Json[1]!["id"]!;
        again.Ask($"DELETE /api/wearers/{first}").RefusedWith(409, "set up for that wearer");
        Assert.NotNull(again.Ask($"DELETE /api/wearers/{second}").Json["state"]);
        again.Ask($"POST /api/wearers/{second}/use").RefusedWith(404, "no wearer");
        again.Ask("POST /api/wearers", """{"name": " "}""").RefusedWith(400, "no name for a wearer");
        Assert.Single(again.Ask("GET /api/wearers").Json.AsArray());
    }

    [Fact]
    public async Task A_phone_that_was_paired_for_one_wearer_is_shut_out_while_another_has_the_limb()
    {
        using var served = new Served(_scratch["state"]);
        (string first, string phone) = ((string)served.Status["wearer_id"]!, served.WearerToken);
        HttpStatusCode Asking(string token) =>
            served.Ask("GET /api/usage", null, ("Authorization", $"Bearer {token}")).Status;
        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Authorization", $"Bearer {phone}");
        await socket.ConnectAsync(new($"ws://{served.Address.Authority}/api/live"), CancellationToken.None);

        served.Ask("POST /api/wearers", """{"name": "Second"}""");
        string other = served.WearerToken;
        byte[] buffer = new byte[1 << 16];
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (await socket.ReceiveAsync(buffer, patience.Token) is { CloseStatus: null } frame)
        {
            Assert.Equal(-1, buffer.AsSpan(0, frame.Count).IndexOf("Second"u8));
        }

        Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.OK), (Asking(phone), Asking(other)));

        // A prosthetist's page that still shows the first wearer.
        served
            .Ask("PATCH /api/tuning", """{"rejection": 0.8}""", ("X-Wearer", first))
            .RefusedWith(409, "another wearer");
        served.Ask($"POST /api/wearers/{first}/use");
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.Unauthorized), (Asking(phone), Asking(other)));
    }

    [Fact]
    public void An_order_that_comes_late_or_after_a_newer_stop_is_refused_but_a_stop_never_is()
    {
        using var served = new Served(_scratch["state"]);
        (string, string) Ago(long ms) => ("X-Sent-Ms", $"{(long)served.Status["clock_ms"]! - ms}");
        served.Ask("POST /api/lock");
        served.Ask("POST /api/unlock", null, Ago(4000)).RefusedWith(409, "took too long");
        served.Ask("POST /api/unlock", null, Ago(-3_600_000)).RefusedWith(409, "took too long");
        served.Ask("POST /api/open", null, Ago(1500)).RefusedWith(409, "took too long");
        served.Ask("PATCH /api/tuning", "{}", ("X-Sent-Ms", "soon")).RefusedWith(409, "took too long");
        Assert.True((bool)served.Status["hand_locked"]!);

        (string, string) beforeTheStop = Ago(20);
        Assert.Equal(
            "stopped",
            (string?)served.Ask("POST /api/stop", null, Ago(3_600_000), ("X-Wearer", "another")).Json["state"]
        );
        served.Ask("POST /api/arm", null, beforeTheStop).RefusedWith(409, "took too long");
        Eventually.Holds(() => served.Ask("POST /api/arm", null, Ago(0)).Status == HttpStatusCode.OK);
        Assert.NotEqual("stopped", (string?)served.Status["state"]);
    }

    [Fact]
    public void A_wearer_cannot_cancel_the_prosthetists_test_and_a_cancel_ends_only_what_it_names()
    {
        using var served = new Served(_scratch["state"]);
        string id = (string)served.Ask("POST /api/assessments", """{"test": "motion"}""").Json["exercise"]!["id"]!;
        served
            .Ask("DELETE /api/exercise", null, ("Authorization", $"Bearer {served.WearerToken}"))
            .RefusedWith(403, "press Stop");
        Assert.NotNull(served.Ask("DELETE /api/exercise?id=another").Json["exercise"]);
        Assert.Null(served.Ask($"DELETE /api/exercise?id={id}").Json["exercise"]);
    }

    [Fact]
    public void A_backup_can_be_had_from_a_full_disk()
    {
        const string Script = """
            mount -t tmpfs -o size=8m state "$1"
            "$0" run --state "$1" --listen 127.0.0.1:0 --seconds 60 >/dev/null &
            until "$0" status --state "$1" >/dev/null 2>&1; do kill -0 $! || exit 1; sleep 0.1; done
            cat /dev/zero >"$1/filler" 2>/dev/null
            "$0" backup --state "$1" --out "$2" >&2
            kill $!
            """;
        string state = Directory.CreateDirectory(_scratch["state"]).FullName;
        Child
            .Run([.. Namespaces.Unshare(), "sh", "-c", Script, Child.Executable, state, _scratch["full.zip"]])
            .Succeeded();
        Assert.Equal(1, new Boards(_scratch).Restore("other", File.ReadAllBytes(_scratch["full.zip"])).Profiles);
    }

    private static string[] NamesIn(Answer backup)
    {
        using var archive = new ZipArchive(new MemoryStream(backup.Body));
        return [.. archive.Entries.Select(entry => entry.Name)];
    }

    private static void AssertHasNothing(Served served)
    {
        Assert.Equal(("B", null), ((string?)served.Status["wearer"]!["name"], (string?)served.Status["profile_id"]));
        Assert.Equal(1, (int)served.Ask("GET /api/tuning").Json["joints"]!["wrist"]!["direction"]!);
        Assert.Empty(served.Ask("GET /api/profiles").Json["profiles"]!.AsArray());
        Assert.DoesNotContain("-button.bdf", served.Ask("GET /api/black-box").Text);
        Assert.All(served.Ask("GET /api/usage").Json["days"]!.AsArray(), day =>
            Assert.Empty(day!["movements"]!.AsObject())
        );
        Assert.DoesNotContain(NamesIn(served.Ask("GET /api/backup")), name =>
            name.EndsWith(".profile", StringComparison.Ordinal)
        );
    }
}
