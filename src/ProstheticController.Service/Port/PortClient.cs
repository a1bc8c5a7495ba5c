using System.Net.Http.Json;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ProstheticController.Service.Port;

/// <summary>Talks to a controller on this machine, as its prosthetist. Every failure is an <see cref="InputException"/>.</summary>
public sealed class PortClient : IDisposable
{
    private readonly HttpClient _http;

    /// <param name="statePath">The controller's state folder; if null, <see cref="StateSearch"/> finds it.</param>
    /// <param name="address">If null, the one that the controller has left in that folder.</param>
    public PortClient(string? statePath, ListenAddress? address = null)
    {
        string folder = statePath ?? StateSearch.Find();
        string Read(string name) => StateSearch.Read(folder, name);

        Uri port = address?.Local()
            ?? (
                Uri.TryCreate(Read(ConfigPort.AddressFile), UriKind.Absolute, out Uri? left)
                    ? left
                    : ListenAddress.Usual.Local()
            );
        string token = Read(Tokens.FileName(Role.Prosthetist));
        using X509Certificate2? own =
            port.Scheme == Uri.UriSchemeHttps ? Certificate.Read(Path.Combine(folder, Certificate.FileName)) : null;
        string? trusted = own?.Fingerprint();
        _http = new HttpClient(
            new HttpClientHandler
            {
                UseProxy = false,
                ServerCertificateCustomValidationCallback = (_, offered, _, _) =>
                    offered is not null && offered.Fingerprint() == trusted,
            }
        )
        {
            BaseAddress = port,
            Timeout = TimeSpan.FromSeconds(20),
        };
        _http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", $"Bearer {token}");
        _http.DefaultRequestHeaders.Add(
            Call.EditorHeader,
            Uri.EscapeDataString($"{Environment.UserName}, command line")
        );
    }

    public Task<T> GetAsync<T>(string path) => SendAsync<T>(new(HttpMethod.Get, path));

    /// <summary>For the routes that answer with the status.</summary>
    public Task<Status> OrderAsync<T>(string path, T order) =>
        SendAsync<Status>(new(HttpMethod.Post, path) { Content = JsonContent.Create(order, ServiceJson.Of<T>()) });

    public Task<Status> CancelExerciseAsync() => SendAsync<Status>(new(HttpMethod.Delete, "api/exercise"));

    public async Task<byte[]> DownloadAsync(string path) => (await ExchangeAsync(new(HttpMethod.Get, path))).Body;

    public Task<(JsonObject Settings, string Revision)> ReadTuningAsync() =>
        TuningAsync(new(HttpMethod.Get, "api/tuning"));

    /// <param name="seen">The change is refused if the tuning is no longer at this revision.</param>
    public Task<(JsonObject Settings, string Revision)> TuneAsync(JsonObject patch, string seen) =>
        TuningAsync(
            new(HttpMethod.Patch, "api/tuning")
            {
                Content = JsonContent.Create(patch, ServiceJson.Of<JsonObject>()),
                Headers = { { "If-Match", $"\"{seen}\"" } },
            }
        );

    public void Dispose() => _http.Dispose();

    /// <summary>For the routes that take nothing, and answer with the status.</summary>
    internal Task<Status> PostAsync(string path) => SendAsync<Status>(new(HttpMethod.Post, path));

    internal Task<T> UploadAsync<T>(string path, Stream content) =>
        SendAsync<T>(new(HttpMethod.Post, path) { Content = new StreamContent(content) });

    /// <summary>For a request that moves many megabytes to or from an SD card. It must come before the first one.</summary>
    internal void BePatient() => _http.Timeout = TimeSpan.FromMinutes(10);

    private async Task<T> SendAsync<T>(HttpRequestMessage request) =>
        JsonSerializer.Deserialize((await ExchangeAsync(request)).Body, ServiceJson.Of<T>())!;

    private async Task<(JsonObject, string)> TuningAsync(HttpRequestMessage request)
    {
        (byte[] body, string? tag) = await ExchangeAsync(request);
        return (JsonNode.Parse(body)!.AsObject(), tag!.Trim('"'));
    }

    private async Task<(byte[] Body, string? Tag)> ExchangeAsync(HttpRequestMessage request)
    {
        try
        {
            using (request)
            {
                using HttpResponseMessage response = await _http.SendAsync(request);
                byte[] body = await response.Content.ReadAsByteArrayAsync();
                return response.IsSuccessStatusCode
                    ? (body, response.Headers.ETag?.Tag)
                    : throw JsonSerializer.Deserialize(body, ServiceJson.Of<Failure>())!.ToException();
            }
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException or JsonException)
        {
            throw new InputException(
                $"no controller answers at {_http.BaseAddress} ({error.GetBaseException().Message.TrimEnd('.')})",
                "start one with 'prosthetic run'",
                error
            );
        }
    }
}
