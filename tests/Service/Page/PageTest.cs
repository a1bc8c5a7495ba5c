using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service.Page;

/// <summary>
/// The page in Chromium, found by its roles and words as a user would find it. Each test has a controller of its own,
/// and each page that it opens has its own cookies and storage.
/// </summary>
[Collection(nameof(Chromium))]
public abstract class PageTest : IAsyncLifetime, IDisposable
{
    protected const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Chromium _chromium;
    private readonly List<string> _mishaps = [];

    protected PageTest(Chromium chromium)
    {
        _chromium = chromium;
        Served = new Served(Scratch["state"]);
    }

    private protected Scratch Scratch { get; } = new();

    private protected Served Served { get; set; }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        foreach (IBrowserContext context in _chromium.Browser.Contexts.ToArray())
        {
            await context.CloseAsync();
        }

        Assert.Empty(_mishaps);
    }

    public void Dispose()
    {
        Served.Dispose();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Nothing scrolls sideways, and axe-core finds nothing serious. With <c>PROSTHETIC_PICTURES</c>, it also saves a
    /// screenshot in that folder.
    /// </summary>
    protected static async Task ReviewAsync(IPage page, string scene)
    {
        int width = page.ViewportSize!.Width;
        if (Environment.GetEnvironmentVariable("PROSTHETIC_PICTURES") is { } folder)
        {
            await page.ScreenshotAsync(
                new() { Path = Path.Combine(folder, $"{scene.ToLowerInvariant()}-{width}.png") }
            );
        }

        Assert.Equal((scene, width), (scene, await page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        string[] findings =
        [
            .. from violation in (await page.RunAxe()).Violations
            where violation.Impact is "serious" or "critical"
            select $"{scene}: {violation.Id} at {violation.Nodes[0].Html}",
        ];
        Assert.True(findings is [], string.Join('\n', findings));
    }

    protected static Task GoAsync(IPage page, string section) =>
        page.GetByRole(AriaRole.Link, new() { Name = section, Exact = true }).ClickAsync();

    protected static Task PressAsync(IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    protected async Task<IPage> OpenAsync(string link, int width, int height = 760)
    {
        IPage page = await _chromium.Browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = height },
                HasTouch = width < 600,
            }
        );
        page.PageError += (_, error) => _mishaps.Add(error);
        page.Dialog += (_, dialog) => _mishaps.Add($"a dialog: {dialog.Message}");
        string own = Served.Address.Authority;
        page.Request += (_, request) => _mishaps.AddRange(new Uri(request.Url).Authority == own ? [] : [request.Url]);
        await page.GotoAsync(link);
        return page;
    }

    protected void Restart(string state, params string[] options)
    {
        Served.Dispose();
        Served = new Served(state, options);
    }
}
