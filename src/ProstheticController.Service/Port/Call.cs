using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace ProstheticController.Service.Port;

/// <summary>One request that the guard has admitted.</summary>
internal sealed class Call(HttpContext context, Role role)
{
    public const string EditorHeader = "X-Editor";
    private const int LongestEditor = 60;

    public HttpContext Context => context;

    public Role Role => role;

    /// <summary>For the history: the role, and whatever the client calls itself.</summary>
    public string By =>
        role.ToString().ToLowerInvariant()
        + (
            Uri.UnescapeDataString(context.Request.Headers[EditorHeader].ToString()).Trim() is [_, ..] name
                ? $" ({InputException.Printable(string.Concat(name.EnumerateRunes().Take(LongestEditor)))})"
                : ""
        );

    /// <summary>The revision of the tuning that the client has seen, if it says.</summary>
    public int? Seen =>
        context.Request.Headers.IfMatch.ToString() switch
        {
            "" or "*" => null,
            string tag => int.TryParse(tag.Trim('"'), out int revision) ? revision : -1,
        };

    public string this[string parameter] => (string)context.Request.RouteValues[parameter]!;

    public int Number(string parameter) =>
        int.TryParse(this[parameter], out int number)
            ? number
            : throw Refusal.NotFound($"{InputException.Quote(this[parameter])} is not a number");

    /// <param name="mostBytes">In place of the port's usual limit.</param>
    public Task<MemoryStream> BodyAsync(long? mostBytes = null) => BodyAsync(new MemoryStream(), mostBytes);

    /// <inheritdoc cref="BodyAsync(long?)"/>
    public async Task<T> BodyAsync<T>(T body, long? mostBytes)
        where T : Stream
    {
        if (mostBytes is not null)
        {
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = mostBytes;
        }

        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        body.Position = 0;
        return body;
    }

    public async Task<string> TextAsync() => Encoding.UTF8.GetString((await BodyAsync()).ToArray()).TrimStart('\uFEFF');

    /// <summary>An empty body stands for an empty object.</summary>
    /// <exception cref="InputException">The body is not one of these.</exception>
    public async Task<T> ReadAsync<T>()
    {
        try
        {
            return JsonSerializer.Deserialize(await TextAsync() is [_, ..] text ? text : "{}", ServiceJson.Of<T>())
                ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"the request is wrong at {InputException.Quote(error.Path ?? "$")}",
                "/api/openapi.json describes it",
                error
            );
        }
    }

    /// <summary>Tags the answer with the tuning's revision.</summary>
    public JsonObject Tagged((JsonObject Settings, int Revision) tuning)
    {
        context.Response.Headers.ETag = $"\"{tuning.Revision}\"";
        return tuning.Settings;
    }

    /// <summary>Sends a stream from its start, and closes it.</summary>
    public async Task DownloadAsync(string name, Stream content)
    {
        await using (content)
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName(name);
            (context.Response.Headers.ContentDisposition, content.Position) = (disposition.ToString(), 0);
            await content.CopyToAsync(context.Response.Body, context.RequestAborted);
        }
    }
}
