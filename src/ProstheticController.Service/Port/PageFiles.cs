using System.Reflection;
using Microsoft.AspNetCore.Http;

namespace ProstheticController.Service.Port;

/// <summary>The page, which is built into the program and needs nothing from anywhere else.</summary>
internal static class PageFiles
{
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

    public static IEnumerable<Route> Routes =>
        Home.GetManifestResourceNames()
            .Select(name => new Route("GET", PathOf(name), Role.Wearer, "", call =>
                SendAsync(name, call.Context.Response)
            )
            {
                Gives = new(MediaTypes[Path.GetExtension(name)]),
            });

    /// <summary>A person has gone to this address, and would see the answer as it is.</summary>
    public static bool IsAskedForByBrowser(HttpRequest request) =>
        request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase);

    /// <summary>It has its own style, since nothing else can be fetched without a token.</summary>
    public static Task SendLoggedOutAsync(HttpResponse response)
    {
        response.ContentType = MediaTypes[".html"];
        response.Headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
        return SendAsync("logged-out.html", response);
    }

    /// <summary>A build on Windows names the folders of a resource with backslashes.</summary>
    private static string PathOf(string name) => name == "index.html" ? "/" : $"/{name.Replace('\\', '/')}";

    private static async Task SendAsync(string name, HttpResponse response)
    {
        await using Stream file = Home.GetManifestResourceStream(name)!;
        await file.CopyToAsync(response.Body, response.HttpContext.RequestAborted);
    }
}
