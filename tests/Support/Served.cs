using System.Net;
using System.Text.Json.Nodes;

namespace ProstheticController.Tests.Support;

internal sealed record Answer(HttpStatusCode Status, byte[] Body, string? Tag)
{
    public string Text => System.Text.Encoding.UTF8.GetString(Body);

    public JsonNode Json
    {
        get
        {
            Assert.True(Status == HttpStatusCode.OK, $"{Status}: {Text}");
            return JsonNode.Parse(Body)!;
        }
    }

    public void RefusedWith(int status, string words)
    {
        Assert.Equal(status, (int)Status);
        Assert.Contains(words, (string)JsonNode.Parse(Body)!["error"]!);
    }
}

/// <summary>The real program, running with its port open on a free port of this machine.</summary>
internal sealed class Served : IDisposable
{
    private readonly HttpClient _http;

    public Served(string state, params string[] options)
    {
        State = state;
        Program = new Child([
            Child.Executable,
            "run",
            "--state",
            state,
            .. options.Contains("--listen") ? [] : (string[])["--listen", "127.0.0.1:0"],
            .. options,
        ]);
        Program.WaitFor(" s  state ");
        Address = new Uri(File.ReadAllText(Path.Combine(state, "address")));
        _http = new HttpClient(new HttpClientHandler { UseProxy = false, UseCookies = false })
        {
            BaseAddress = Address,
        };
    }

    public Child Program { get; }

    public string State { get; }

    public Uri Address { get; }

    /// <summary>As the program printed it.</summary>
    public string Link => Program.Output.Split('\n')[0]["Open ".Length..];

    public string Token => File.ReadAllText(Path.Combine(State, "token"));

    public string WearerToken => File.ReadAllText(Path.Combine(State, "wearer-token"));

    /// <summary>The current wearer's folder.</summary>
    public string Wearer => Path.Combine(State, "wearers", (string)Status["wearer_id"]!);

    public JsonNode Status => Ask("GET /api/status").Json;

    /// <param name="body">Text or bytes.</param>
    /// <param name="headers">These replace the prosthetist's token if they have one; a null leaves one out.</param>
    public Answer Ask(string request, object? body = null, params (string Name, string? Value)[] headers)
    {
        using var message = new HttpRequestMessage(new HttpMethod(request.Split(' ')[0]), request.Split(' ')[1])
        {
            Content = body switch
            {
                string text => new StringContent(text),
                byte[] bytes => new ByteArrayContent(bytes),
                _ => null,
            },
        };
        message.Headers.ExpectContinue = body is not null;
        foreach (
            (string name, string? value) in headers
                .UnionBy([("Authorization", $"Bearer {Token}")], header => header.Item1)
                .Where(header => header.Item2 is not null)
        )
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        using HttpResponseMessage response = _http.Send(message);
        using var content = new MemoryStream();
        response.Content.ReadAsStream().CopyTo(content);
        return new(response.StatusCode, content.ToArray(), response.Headers.ETag?.Tag);
    }

    /// <summary>Runs one of the verbs that are the port's clients.</summary>
    public Outcome Client(params string[] words) => Child.Prosthetic([.. words, "--state", State]);

    public void Dispose()
    {
        _http.Dispose();
        Program.Dispose();
    }
}
