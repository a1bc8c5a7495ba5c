using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace ProstheticController.Service.Port;

/// <summary>
/// The page, which is built into the program and needs nothing from anywhere else. Its files lie under a path that is
/// this build's own, so a browser may keep them: on a poor link each try fetches only what is still missing.
/// </summary>
internal static class PageFiles
{
    private const string Index = "index.html";
    private const string Loader = "frame/loader.js";

    private static readonly Assembly Home = typeof(PageFiles).Assembly;

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
        [".png"] = "image/png",
        [".webmanifest"] = "application/manifest+json",
    };

    /// <summary>A build on Windows names the folders of a resource with backslashes.</summary>
    private static readonly Dictionary<string, byte[]> Files = Home.GetManifestResourceNames()
        .Order(StringComparer.Ordinal)
        .ToDictionary(name => name.Replace('\\', '/'), Read);

    private static readonly string Build = Convert.ToHexStringLower(
        SHA256.HashData([.. Files.Values.SelectMany(SHA256.HashData)]),
        0,
        6
    );

    public static IEnumerable<Route> Routes =>
        [
            RouteOf("/", Index, SendIndexAsync),
            .. from name in Files.Keys.Except([Index])
            from isKept in (bool[])[false, true]
            select RouteOf(isKept ? $"/{Build}/{name}" : $"/{name}", name, response =>
            {
                response.Headers.CacheControl = isKept ? "private, max-age=31536000, immutable" : "no-store";
                return SendAsync(Files[name], response);
            }),
        ];

    /// <summary>A person has gone to this address, and would see the answer as it is.</summary>
    public static bool IsAskedForByBrowser(HttpRequest request) =>
        request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase);

    /// <summary>It has its own style, since nothing else can be fetched without a token.</summary>
    public static Task SendLoggedOutAsync(HttpResponse response)
    {
        response.ContentType = MediaTypes[".html"];
        response.Headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
        return SendAsync(Files["logged-out.html"], response);
    }

    private static Route RouteOf(string path, string name, Func<HttpResponse, Task> send) =>
        new("GET", path, Role.Wearer, "", call => send(call.Context.Response))
        {
            Gives = new(MediaTypes[Path.GetExtension(name)]),
        };

    /// <summary>The loader comes within it, since it is what notices that another file has not come.</summary>
    private static Task SendIndexAsync(HttpResponse response)
    {
        string loader = Encoding.UTF8.GetString(Files[Loader]).ReplaceLineEndings("\n");
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(loader)));
        response.Headers.ContentSecurityPolicy += $"; script-src 'self' 'sha256-{hash}'";
        string page = Encoding
            .UTF8.GetString(Files[Index])
            .Replace("=\"./", $"=\"/{Build}/", StringComparison.Ordinal)
            .Replace($"<script src=\"{Loader}\">", $"<script>{loader}", StringComparison.Ordinal);
        return SendAsync(Encoding.UTF8.GetBytes(page), response);
    }

    private static async Task SendAsync(byte[] content, HttpResponse response)
    {
        response.ContentLength = content.Length;
        await response.Body.WriteAsync(content, response.HttpContext.RequestAborted);
    }

    private static byte[] Read(string name)
    {
        using Stream file = Home.GetManifestResourceStream(name)!;
        byte[] content = new byte[file.Length];
        file.ReadExactly(content);
        return content;
    }
}
