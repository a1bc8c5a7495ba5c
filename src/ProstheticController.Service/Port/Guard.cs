using System.Net;
using Microsoft.AspNetCore.Http;

namespace ProstheticController.Service.Port;

/// <summary>Decides who is asking, and turns away other sites' pages and names that are not this machine's.</summary>
internal sealed class Guard(Tokens tokens, string[] names, TimeProvider time)
{
    private const int MostFailures = 10;
    private const int MostAddresses = 1024;
    private static readonly TimeSpan FailuresCount = TimeSpan.FromMinutes(1);

    private readonly Dictionary<IPAddress, (DateTimeOffset Since, int Count)> _failures = [];

    /// <exception cref="Refusal">It is nobody.</exception>
    public (Role Role, string Token) Admit(HttpContext context)
    {
        HttpRequest request = context.Request;
        if (!IsOurs(request.Host.Host, context.Connection.LocalIpAddress))
        {
            throw new Refusal(403, "that is not a name of this controller; use its address");
        }

        string? origin = request.Headers.Origin;
        if (
            origin is not null
            && !origin.Equals($"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new Refusal(403, "requests from other sites are not taken");
        }

        // Cookies are shared among ports, and a browser sends them unasked: only our own page may act with one.
        string cookie = $"prosthetic-{context.Connection.LocalPort}";
        bool onlyReads = HttpMethods.IsGet(request.Method) && !context.WebSockets.IsWebSocketRequest;
        string? linked = onlyReads && request.Path == "/" ? (string?)request.Query["token"] : null;
        string? bearer =
            request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries)
                is [string scheme, string token]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
                ? token
                : null;
        string offered = bearer
            ?? linked
            ?? (onlyReads || origin is not null ? request.Cookies[cookie] : null)
            ?? throw new Refusal(
                401,
                "a token is needed: open the link that 'prosthetic pair' prints, or send Authorization: Bearer"
            );

        Role role = Check(offered, context.Connection.RemoteIpAddress ?? IPAddress.None);

        // Each visit renews the cookie, since browsers end one after about a year.
        if (onlyReads && request.Path == "/" && bearer is null)
        {
            context.Response.Cookies.Append(
                cookie,
                offered,
                new()
                {
                    HttpOnly = true,
                    Secure = request.IsHttps,
                    SameSite = SameSiteMode.Strict,
                    MaxAge = TimeSpan.FromDays(365),
                }
            );
        }

        return (role, offered);
    }

    /// <summary>A right token is never shut out, or anyone could keep the wearer from their stop button.</summary>
    private Role Check(string offered, IPAddress from)
    {
        if (tokens.RoleOf(offered) is { } role)
        {
            return role;
        }

        lock (_failures)
        {
            DateTimeOffset now = time.GetUtcNow();
            if (_failures.Count >= MostAddresses)
            {
                _failures.Clear();
            }

            (DateTimeOffset since, int count) =
                _failures.TryGetValue(from, out var known) && now - known.Since < FailuresCount ? known : (now, 0);
            _failures[from] = (since, count + 1);
            throw count < MostFailures
                ? new Refusal(
                    401,
                    "that token is wrong, or is another wearer's; 'prosthetic pair' prints a link with the right one"
                )
                : new Refusal(429, "too many wrong tokens; wait a minute");
        }
    }

    private bool IsOurs(string host, IPAddress? local) =>
        IPAddress.TryParse(host, out IPAddress? address)
            ? IPAddress.IsLoopback(address) || address.MapToIPv6().Equals(local?.MapToIPv6())
            : names.Contains(host, StringComparer.OrdinalIgnoreCase);
}
