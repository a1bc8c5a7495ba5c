using Microsoft.Playwright;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

/// <summary>The one browser that all tests of the page share. As one collection, they take turns with it.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class ChromiumTurns : ICollectionFixture<Chromium>;

public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright _playwright = null!;

    public IBrowser Browser { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        SetDefaultExpectTimeout(90_000);
        _playwright = await Playwright.CreateAsync();
        Browser = await _playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Environment.GetEnvironmentVariable("PROSTHETIC_CHROMIUM")
                    ?? Child.Run("sh", "-c", "command -v chromium").Succeeded().Output.Trim(),
                Args = ["--disable-background-networking", "--disable-quic"],
            }
        );
    }

    public async Task DisposeAsync()
    {
        await Browser.DisposeAsync();
        _playwright.Dispose();
    }
}
