using Microsoft.Playwright;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

/// <summary>What a real phone and its Wi-Fi do to the page.</summary>
public sealed class PoorLinkTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task It_starts_and_fills_its_sections_without_a_WebSocket_though_requests_fail()
    {
        HashSet<string> failed = [];
        IPage page = await OpenAsync($"{Served.Link}#profiles", 390, prepare: async page =>
        {
            await page.AddInitScriptAsync("delete window.WebSocket");
            await DelayAsync(page);
            await page.RouteAsync("**/{api/*,api/tuning/*,shared/words.js}", route =>
                failed.Add(route.Request.Url) ? route.AbortAsync() : route.FallbackAsync()
            );
        });
        await Expect(page.GetByLabel("Profiles", new() { Exact = true })).ToContainTextAsync("Demo");
        await GoAsync(page, "Tune");
        await Expect(page.GetByLabel("History")).ToContainTextAsync("Nothing has been changed yet");

        await PressAsync(page, "Stop");
        await Expect(page.Locator("#state")).ToContainTextAsync("Stopped");
        Assert.All(["words.js", "api/access", "api/frame", "api/stop"], path =>
            Assert.Contains(failed, url => url.EndsWith(path, StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Cues_keep_the_screen_awake_and_pause_when_their_page_is_hidden_and_a_closed_page_ends_its_game()
    {
        IPage page = await OpenAsWearerAsync(320, 568);
        await page.EvaluateAsync(
            "() => { navigator.wakeLock.request = async () => { window.awake = true; return { release() { window.awake = false; } }; }; }"
        );
        await PressAsync(page, "Check in");
        await page.WaitForFunctionAsync("() => window.awake === true");
        await page.EvaluateAsync(
            "Object.defineProperty(document, 'hidden', { value: true, configurable: true }); document.dispatchEvent(new Event('visibilitychange'))"
        );
        Eventually.Holds(() => (bool)Served.Status["exercise"]!["paused"]!);
        await page.WaitForFunctionAsync("() => window.awake === false");
        await page.EvaluateAsync("delete document.hidden");
        await PressAsync(page, "Cancel");

        await GoAsync(page, "Home");
        await GoAsync(page, "Practice");
        await PressAsync(page, "Start");
        await Expect(page.GetByLabel("Cue", new() { Exact = true })).ToContainTextAsync("Bring each mark");
        await Expect(Button(page, "Cancel")).ToBeInViewportAsync(new() { Ratio = 1 });
        await Button(page, "Cancel").ClickAsync(new() { Trial = true });
        await page.CloseAsync();
        Eventually.Holds(() => (string?)Served.Status["exercise"]!["phase"] != "running");
        Assert.Contains("page that showed it was closed", $"{Served.Status["exercise"]!["messages"]}");
    }

    [Fact]
    public async Task With_delay_a_double_tap_on_Cancel_ends_the_second_recording_and_keeps_the_review()
    {
        new Boards(Scratch).On("state", roster => Boards.LeaveReview(roster, "hand_close", "hand_open"));
        IPage page = await OpenAsWearerAsync(section: "#calibrate");
        await DelayAsync(page);
        await page.GetByLabel("Record Hand open again").CheckAsync();
        await PressAsync(page, "Record the ticked motions again");
        await page.RunAndWaitForResponseAsync(() => DoubleTapAsync(Button(page, "Cancel")), "**/api/exercise?id=*");
        await Expect(page.GetByLabel("Review")).ToBeVisibleAsync();
        await Task.Delay(500);
        Assert.Equal("review", (string?)Served.Status["exercise"]!["phase"]);
    }
}
