using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Service;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class GuardTests(GuardTests.Running running) : IClassFixture<GuardTests.Running>
{
    private Served Port => running.Served;

    [Fact]
    public void Every_route_and_the_page_need_a_token()
    {
        Assert.Contains("GET /metrics", Requests());
        Assert.All([.. Requests(), "GET /", "GET /main.js", "GET /nothing"], request =>
            Port.Ask(request, null, ("Authorization", null)).RefusedWith(401, "token is needed")
        );
    }

    [Fact]
    public void Each_file_of_the_page_is_served_from_its_folder_with_a_token_but_not_its_types()
    {
        string page = Repository.File("src/ProstheticController.Service/Page");
        string[] files = Directory.GetFiles(page, "*.*", SearchOption.AllDirectories);
        Assert.Contains(Path.Combine(page, "shared", "api.js"), files);
        Assert.All(files.Where(file => Path.GetFileName(file) != "index.html"), file =>
        {
            string request = $"GET /{Path.GetRelativePath(page, file)}";
            Port.Ask(request, null, ("Authorization", null)).RefusedWith(401, "token is needed");
            Answer answer = Port.Ask(request);
            if (file.EndsWith(".d.ts", StringComparison.Ordinal))
            {
                answer.RefusedWith(404, "no such route");
            }
            else
            {
                Assert.Equal(File.ReadAllBytes(file), answer.Body);
            }
        });
    }

    [Fact]
    public void The_wearer_can_look_stop_arm_lock_recalibrate_and_switch_and_no_more()
    {
        // The broken body keeps a calibration from starting.
        IEnumerable<string> allowed = Requests()
            .Where(request =>
                Port.Ask(
                    request,
                    request.StartsWith("POST", StringComparison.Ordinal) ? "[" : null,
                    ("Authorization", $"Bearer {Port.WearerToken}")
                ).Status != HttpStatusCode.Forbidden
            );
        allowed = [.. allowed];
        Port.Ask("DELETE /api/exercise");
        Assert.Equal(
            [
                "DELETE /api/exercise",
                "DELETE /api/exercise/screen",
                "DELETE /api/gentle",
                "GET /api/access",
                "GET /api/certificate",
                "GET /api/frame",
                "GET /api/help",
                "GET /api/latency",
                "GET /api/live",
                "GET /api/openapi.json",
                "GET /api/profile",
                "GET /api/profiles",
                "GET /api/status",
                "GET /api/usage",
                "GET /metrics",
                "POST /api/arm",
                "POST /api/black-box",
                "POST /api/black-box/1/idle",
                "POST /api/calibration",
                "POST /api/calibration/accept",
                "POST /api/calibration/drop",
                "POST /api/calibration/repeat",
                "POST /api/check-in",
                "POST /api/exercise/pause",
                "POST /api/exercise/resume",
                "POST /api/forget",
                "POST /api/gentle",
                "POST /api/grip",
                "POST /api/help",
                "POST /api/joints/1/lock",
                "POST /api/joints/1/unlock",
                "POST /api/lock",
                "POST /api/open",
                "POST /api/practice",
                "POST /api/practice/fragile",
                "POST /api/profile/drop",
                "POST /api/profiles/1/use",
                "POST /api/profiles/fall-back",
                "POST /api/profiles/rollback",
                "POST /api/stop",
                "POST /api/switch",
                "POST /api/unlock",
                "PUT /api/exercise/screen",
            ],
            allowed.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void Only_its_user_can_read_the_state()
    {
        Assert.Equal("700", Child.Run("stat", "-c", "%a", Port.State).Output.Trim());
        Assert.Equal(
            "",
            Child.Run("find", Port.State, "-type", "f", "-size", "+0", "-perm", "/077").Succeeded().Output
        );
        Assert.NotEqual(Port.Token, Port.WearerToken);
    }

    [Fact]
    public void Other_names_and_other_sites_are_turned_away_even_with_the_token()
    {
        Port.Ask("GET /api/status", null, ("Host", "rebound.example"))
            .RefusedWith(403, "not a name of this controller");
        Port.Ask("POST /api/arm", null, ("Origin", "http://other.example")).RefusedWith(403, "other sites");
        Port.Ask("POST /api/arm", null, ("Origin", "http://127.0.0.1:1")).RefusedWith(403, "other sites");
        Assert.NotNull(Port.Ask("GET /api/status", null, ("Host", $"localhost:{Port.Address.Port}")).Json["state"]);
    }

    [Fact]
    public void The_cookie_acts_only_for_our_own_page()
    {
        (string, string?)[] cookie =
        [
            ("Authorization", null),
            ("Cookie", $"prosthetic-{Port.Address.Port}={Port.Token}"),
        ];
        Assert.NotNull(Port.Ask("GET /api/status", null, cookie).Json["state"]);
        Port.Ask("POST /api/arm", null, cookie).RefusedWith(401, "token is needed");
        Assert.NotNull(
            Port.Ask(
                "POST /api/arm",
                null,
                [.. cookie, ("Origin", Port.Address.GetLeftPart(UriPartial.Authority))]
            ).Json["state"]
        );
    }

    [Fact]
    public void Wrong_tokens_are_limited_for_a_minute_and_never_shut_out_the_right_one()
    {
        using var scratch = new Scratch();
        using var folder = StateFolder.Open(new Config { StatePath = scratch.Folder }, _ => { });
        var (tokens, time) = (new Tokens(folder), new FakeTimeProvider());
        var guard = new Guard(tokens, ["localhost"], time);
        Role Admit(string token) =>
            guard
                .Admit(
                    new DefaultHttpContext
                    {
                        Request = { Host = new("localhost"), Headers = { Authorization = $"Bearer {token}" } },
                    }
                )
                .Role;
        int Refused() => Assert.Throws<Refusal>(() => Admit("guess")).Status;

        Assert.Equal([.. Enumerable.Repeat(401, 10), 429, 429], Enumerable.Range(0, 12).Select(_ => Refused()));
        Assert.Equal(Role.Wearer, Admit(tokens[Role.Wearer]));
        time.Advance(TimeSpan.FromSeconds(61));
        Assert.Equal(401, Refused());
    }

    [Fact]
    public void A_body_that_is_too_large_is_refused()
    {
        Port.Ask("PATCH /api/tuning", new string(' ', 70_000)).RefusedWith(413, "too large");
        Port.Ask("POST /api/profiles", new byte[33 << 20]).RefusedWith(413, "too large");
    }

    [Theory]
    [InlineData("PATCH /api/tuning", "[1]", "not an object")]
    [InlineData("PATCH /api/tuning", """{"rejection": 1, "rejection": 0}""", "cannot be read")]
    [InlineData("PATCH /api/tuning", """{"\ud800": 1}""", "cannot be read")]
    [InlineData("PATCH /api/tuning", """{"joints": {"hand": 3}}""", "must hold named settings")]
    [InlineData("POST /api/calibration", """{"kind": "yoga"}""", "'$.kind'")]
    [InlineData("POST /api/calibration", """{"repetition": 2}""", "'$.repetition'")]
    [InlineData("POST /api/calibration", """{"motions": [null, "a"]}""", "name each motion")]
    [InlineData("POST /api/calibration", """{"kind": "guided", "motions": ["wave"]}""", "moves no joint")]
    [InlineData("POST /api/assessments", """{"test": "fitts", "targets": 49}""", "1 to 48")]
    [InlineData("PUT /api/simulator/electrodes/9", "{}", "no channel '9'")]
    public void A_bad_request_gets_its_cause(string request, string body, string cause) =>
        Port.Ask(request, body).RefusedWith(400, cause);

    [Fact]
    public async Task Clients_that_read_nothing_hold_up_no_other_and_their_number_is_limited()
    {
        List<ClientWebSocket> sockets =
        [
            .. Enumerable.Range(0, 17).Select(_ => new ClientWebSocket { Options = { Proxy = null } }),
        ];
        sockets.ForEach(socket => socket.Options.SetRequestHeader("Authorization", $"Bearer {Port.Token}"));
        var live = new Uri($"ws://{Port.Address.Authority}/api/live");
        await Task.WhenAll(sockets[..16].Select(socket => socket.ConnectAsync(live, default)));
        Assert.Contains(
            "503",
            (await Assert.ThrowsAsync<WebSocketException>(() => sockets[16].ConnectAsync(live, default))).Message
        );

        List<TcpClient> idle =
        [
            .. Enumerable.Range(0, 200).Select(_ => new TcpClient(Port.Address.Host, Port.Address.Port)),
        ];
        Assert.Contains("stopped", Port.Client("status").Succeeded().Output + Port.Ask("POST /api/stop").Json["state"]);
        Assert.Contains(idle, each => each.Client.Poll(0, SelectMode.SelectRead));
        idle.ForEach(each => each.Dispose());

        byte[] buffer = new byte[1 << 16];
        while (
            !Encoding
                .UTF8.GetString(buffer, 0, (await sockets[0].ReceiveAsync(buffer, default)).Count)
                .Contains("\"state\":\"stopped\"")
        ) { }

        Assert.NotEqual("stopped", (string?)Port.Ask("POST /api/arm").Json["state"]);
        sockets.ForEach(socket => socket.Dispose());
    }

    [Fact]
    public void What_the_port_answers_fits_its_OpenAPI_description()
    {
        using var scratch = new Scratch();
        string[] paths =
        [
            "/api/status",
            "/api/tuning",
            "/api/tuning/history",
            "/api/profile",
            "/api/profiles",
            "/api/assessments",
            "/api/access",
            "/api/pairing/{role}",
        ];
        Port.Ask("PATCH /api/tuning", """{"ramp_ms": 100}""");
        scratch.Write("api.json", Port.Ask("GET /api/openapi.json").Body);
        scratch.Write(
            "answers.json",
            new JsonObject(
                paths.Select(path =>
                    KeyValuePair.Create(path, (JsonNode?)Port.Ask($"GET {path.Replace("{role}", "wearer")}").Json)
                )
            ).ToJsonString()
        );
        double[] valid = Child.SciPy(
            $$"""
            import json, jsonschema
            api = json.load(open('{{scratch["api.json"]}}'))
            for path, answer in json.load(open('{{scratch["answers.json"]}}')).items():
                schema = api['paths'][path]['get']['responses']['200']['content']['application/json']['schema']
                jsonschema.validate(answer, schema)
                print(int(jsonschema.Draft202012Validator(schema).is_valid('something else')))
            """
        );
        Assert.Equal(new double[paths.Length], valid);
    }

    [Fact]
    public void Beyond_loopback_it_speaks_only_TLS_with_a_certificate_that_it_keeps()
    {
        using var scratch = new Scratch();
        string[] Pair()
        {
            using var served = new Served(scratch["state"], "--listen", "0.0.0.0:0");
            using var plain = new HttpClient(new HttpClientHandler { UseProxy = false });
            Assert.Throws<HttpRequestException>(() =>
                plain.Send(new(HttpMethod.Get, $"http://{served.Address.Authority}/"))
            );
            Assert.Throws<HttpRequestException>(() => served.Status);

            string[] lines = served.Client("pair", "--wearer").Succeeded().Output.TrimEnd().Split('\n');
            Assert.Matches($"^https://[0-9.]+:{served.Address.Port}/\\?token={served.WearerToken}$", lines[0]);
            Assert.Contains(lines, line => line.Contains("█▀▀▀▀▀█"));

            // What is offered for installing is an authority, and is all that a client needs to trust.
            using var client = new PortClient(served.State);
            using var authority = X509CertificateLoader.LoadCertificate(
                Task.Run(() => client.DownloadAsync("api/certificate")).Result
            );
            Assert.True(authority.Extensions.OfType<X509BasicConstraintsExtension>().Single().CertificateAuthority);
            using var socket = new TcpClient("127.0.0.1", served.Address.Port);
            using var tls = new SslStream(socket.GetStream());
            tls.AuthenticateAsClient(
                new SslClientAuthenticationOptions
                {
                    TargetHost = "127.0.0.1",
                    CertificateChainPolicy = new()
                    {
                        TrustMode = X509ChainTrustMode.CustomRootTrust,
                        CustomTrustStore = { authority },
                        RevocationMode = X509RevocationMode.NoCheck,
                    },
                }
            );
            return lines;
        }

        Assert.Equal(Pair()[^1], Pair()[^1]);
    }

    [Fact]
    public void A_second_controller_is_refused_the_same_state_or_port()
    {
        using var scratch = new Scratch();
        Child.Prosthetic("run", "--state", Port.State).RefusedWith("cannot hold the state");
        Child
            .Prosthetic("run", "--state", scratch.Folder, "--listen", Port.Address.Authority)
            .RefusedWith("cannot listen");
        Child.Prosthetic("run", "--listen", "8750").RefusedWith("IP address and a port");
    }

    private string[] Requests() =>
        [
            .. Port.Ask("GET /api/openapi.json").Json["paths"]!
                .AsObject()
                .SelectMany(path =>
                    path.Value!.AsObject()
                        .Select(method =>
                            $"{method.Key.ToUpperInvariant()} {System.Text.RegularExpressions.Regex.Replace(path.Key, "{.*}", "1")}"
                        )
                ),
        ];

    public sealed class Running : IDisposable
    {
        private readonly Scratch _scratch = new();

        public Running() => Served = new Served(_scratch["state"]);

        internal Served Served { get; }

        public void Dispose()
        {
            Served.Dispose();
            _scratch.Dispose();
        }
    }
}
