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

    private Served? _served;

    protected PageTest(Chromium chromium) => _chromium = chromium;

    private protected Scratch Scratch { get; } = new();

    /// <summary>Unless the test starts another, one with the demo profile.</summary>
    private protected Served Served
    {
        get => _served ??= new(Scratch["state"]);
        set => _served = value;
    }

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
        _served?.Dispose();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Nothing scrolls sideways, no program's name is shown, and axe-core finds nothing serious. With <c>PROSTHETIC_PICTURES</c>, it also saves a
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
        string text = await page.Locator("body").InnerTextAsync();
        Assert.DoesNotMatch(
            @"\b[a-z]+_[a-z]+|--[a-z]|\$\.|\.json|prosthetic [a-z]|covariance|cnn|\bIdle\b|undefined|\bnull\b|NaN",
            text
        );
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

    protected static ILocator Button(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected static Task PressAsync(IPage page, string button) => Button(page, button).ClickAsync();

    /// <summary>Two taps in one place, each of which the browser counts as a single one, as a phone's may.</summary>
    protected static async Task DoubleTapAsync(ILocator button, int apartMs = 120)
    {
        await button.HoverAsync();
        LocatorBoundingBoxResult box = (await button.BoundingBoxAsync())!;
        ICDPSession input = await button.Page.Context.NewCDPSessionAsync(button.Page);

        // They bear their own times, so a busy machine cannot pull them apart.
        double firstS = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 1000.0;
        foreach (int afterMs in (int[])[0, apartMs])
        {
            await Task.Delay(afterMs);
            foreach (string type in (string[])["mousePressed", "mouseReleased"])
            {
                await input.SendAsync(
                    "Input.dispatchMouseEvent",
                    new()
                    {
                        ["type"] = type,
                        ["x"] = box.X + (box.Width / 2),
                        ["y"] = box.Y + (box.Height / 2),
                        ["button"] = "left",
                        ["clickCount"] = 1,
                        ["timestamp"] = firstS + (afterMs / 1000.0),
                    }
                );
            }
        }
    }

    /// <summary>Each request to the API takes 200 ms longer from now on.</summary>
    protected static Task DelayAsync(IPage page) => page.RouteAsync("**/api/**", async route =>
        {
            await Task.Delay(200);
            await route.ContinueAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        });

    protected Task<IPage> OpenAsWearerAsync(int width = 390, int height = 760, string section = "") =>
        OpenAsync($"{Served.Address}?token={Served.WearerToken}{section}", width, height);

    protected async Task<IPage> OpenAsync(string link, int width, int height = 760, Func<IPage, Task>? prepare = null)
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
        await (prepare?.Invoke(page) ?? Task.CompletedTask);
        await page.GotoAsync(link);
        return page;
    }

    protected void Restart(string state, params string[] options)
    {
        _served?.Dispose();
        Served = new Served(state, options);
    }
}
