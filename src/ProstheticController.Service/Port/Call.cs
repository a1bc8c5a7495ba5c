using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace ProstheticController.Service.Port;

/// <summary>One request that the guard has admitted.</summary>
/// <param name="isAdmitted">Its token still holds. A wearer's ends when the board changes to another wearer.</param>
/// <param name="requireCurrent">Throws if it has come too late, or is about something that has gone.</param>
internal sealed class Call(HttpContext context, Role role, Func<bool> isAdmitted, Action<Call> requireCurrent)
{
    public const string EditorHeader = "X-Editor";
    public const string WearerHeader = "X-Wearer";
    public const string ProfileHeader = "X-Profile";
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

    /// <summary>When it was sent, by the <see cref="OrderClock"/>, if the client says. A date that is no number is long past.</summary>
    public long? SentMs =>
        Header(OrderClock.Header) is not { } text ? null
        : long.TryParse(text, out long sentMs) ? sentMs
        : long.MinValue;

    public bool IsAdmitted => isAdmitted();

    public string this[string parameter] => (string)context.Request.RouteValues[parameter]!;

    public string? Header(string name) => context.Request.Headers[name].ToString() is [_, ..] value ? value : null;

    public string? Query(string name) => context.Request.Query[name].ToString() is [_, ..] value ? value : null;

    /// <exception cref="Refusal">It is no longer.</exception>
    public void RequireAdmitted()
    {
        if (!IsAdmitted)
        {
            throw new Refusal(401, "the controller has been changed to another wearer");
        }
    }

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

        // The body may have stalled after the headers came.
        RequireAdmitted();
        requireCurrent(this);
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
            RequireAdmitted();
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName(name);
            (context.Response.Headers.ContentDisposition, content.Position) = (disposition.ToString(), 0);
            await content.CopyToAsync(context.Response.Body, context.RequestAborted);
        }
    }
}
