using System.Reflection;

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
    };

    public static IEnumerable<Route> Routes =>
        Home.GetManifestResourceNames()
            .Select(name => new Route("GET", name == "index.html" ? "/" : $"/{name}", Role.Wearer, "", async call =>
            {
                await using Stream file = Home.GetManifestResourceStream(name)!;
                await file.CopyToAsync(call.Context.Response.Body, call.Context.RequestAborted);
            }) { Gives = new(MediaTypes[Path.GetExtension(name)]) });
}
