using Microsoft.Playwright;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

/// <summary>Nothing that a person did not mean reaches the limb.</summary>
public sealed class UnmeantOrderTests(Chromium chromium) : PageTest(chromium)
{
    private double Gain => (double)Served.Ask("GET /api/tuning").Json["joints"]!["hand"]!["gain"]!;

    [Fact]
    public async Task A_number_is_read_as_it_was_typed_or_is_refused_by_its_label_and_an_arrow_takes_the_sliders_step()
    {
        IPage page = await OpenAsync($"{Served.Link}#tune", 1280);
        ILocator gain = page.GetByRole(AriaRole.Spinbutton, new() { Name = "Gain" });
        await gain.PressAsync("ArrowDown");
        Eventually.Holds(() => Gain == 0.99);

        async Task TypeAsync(string text)
        {
            await gain.SelectTextAsync();
            await page.Keyboard.TypeAsync(text);
            await page.Keyboard.PressAsync("Enter");
        }

        foreach ((string typed, double meant) in new[] { ("0,5", 0.5), (" ,25 ", 0.25), ("٠٫٧", 0.7), ("０．３", 0.3) })
        {
            await TypeAsync(typed);
            await Expect(page.GetByLabel("History")).ToContainTextAsync($"→ {meant}");
            Assert.Equal(meant, Gain);
        }

        foreach (string typed in (string[])["0 5", "1e0", "0,5,", "50", "-1", "0x1"])
        {
            await TypeAsync(typed);
            await Expect(gain).ToHaveValueAsync("0.3");
        }

        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Hand gain takes a number from 0 to");
        Assert.Equal(0.3, Gain);

        await GoAsync(page, "Calibrate");
        await page.GetByLabel("Repetitions").FillAsync("2,5");
        await PressAsync(page, "Start");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Repetitions takes a whole number");
    }

    [Fact]
    public async Task A_double_click_confirms_no_drop_deletion_or_discard()
    {
        new Boards(Scratch).On("state", roster => Boards.LeaveReview(roster, "hand_close", "hand_open"));
        IPage page = await OpenAsync($"{Served.Link}#calibrate", 320);
        await DelayAsync(page);
        await Button(page, "Drop Hand open").DblClickAsync();
        await Expect(Button(page, "Yes, drop it")).ToBeEnabledAsync();
        await DoubleTapAsync(Button(page, "Discard"), apartMs: 300);
        await Expect(Button(page, "Yes, discard it")).ToBeEnabledAsync();
        await ReviewAsync(page, "asking");
        Assert.Equal(3, Served.Status["exercise"]!["review"]!["motions"]!.AsArray().Count);

        await PressAsync(page, "Accept");
        await Expect(page.GetByLabel("Result", new() { Exact = true })).ToContainTextAsync("is now in use");
        await GoAsync(page, "Profiles");
        await Button(page, "Delete Demo").DblClickAsync();
        await Expect(Button(page, "Delete it for good")).ToBeEnabledAsync();
        Assert.Equal(2, Served.Ask("GET /api/profiles").Json["profiles"]!.AsArray().Count);
        await PressAsync(page, "Delete it for good");
        await Expect(page.GetByLabel("Profiles", new() { Exact = true })).Not.ToContainTextAsync("Demo");
    }

    [Fact]
    public async Task A_double_tap_unlocks_once_and_on_a_stalled_link_an_unlock_expires_and_a_stop_does_not()
    {
        Served.Ask("POST /api/lock");
        IPage page = await OpenAsWearerAsync();
        (ILocator locked, ILocator alert) = (
            Button(page, "Hand locked Press to unlock"),
            page.GetByRole(AriaRole.Alert)
        );
        await DoubleTapAsync(locked, apartMs: 300);
        await Task.Delay(500);
        Assert.False((bool)Served.Status["hand_locked"]!);

        // The network keeps each order, and delivers it later.
        Served.Ask("POST /api/lock");
        await Expect(locked).ToBeVisibleAsync();
        await Task.Delay(700);
        List<IRoute> stalled = [];
        await page.RouteAsync("**/api/{unlock,stop}", stalled.Add);
        await locked.ClickAsync();
        await Expect(alert).ToContainTextAsync("has not arrived");
        await Expect(alert).ToContainTextAsync("will not be done later");
        Served
            .Ask("POST /api/unlock", null, ("X-Sent-Ms", stalled[0].Request.Headers["x-sent-ms"]))
            .RefusedWith(409, "took too long");
        Assert.True((bool)Served.Status["hand_locked"]!);

        await PressAsync(page, "Stop");
        await Expect(alert).ToContainTextAsync("Stop has not arrived");
        await Task.Delay(2500);
        await stalled[1].ContinueAsync();
        await Expect(page.Locator("#state")).ToContainTextAsync("Stopped");
        await Expect(alert).Not.ToContainTextAsync("Stop has not arrived");
    }

    [Fact]
    public async Task An_open_Tune_follows_the_restore_of_an_older_backup_and_a_double_click_undoes_once()
    {
        Served.Ask("PATCH /api/tuning", """{"joints": {"hand": {"gain": 0.4}}}""");
        byte[] older = Served.Ask("GET /api/backup").Body;
        Served.Ask("PATCH /api/tuning", """{"joints": {"hand": {"gain": 0.9}}}""");
        IPage page = await OpenAsync($"{Served.Link}#tune", 1280);
        await Expect(page.GetByLabel("Hand gain")).ToHaveValueAsync("0.9");

        Assert.NotNull(Served.Ask("POST /api/restore", older).Json["joins"]);
        await Expect(page.GetByLabel("Hand gain")).ToHaveValueAsync("0.4");
        await DoubleTapAsync(Button(page, "Undo change 3"), apartMs: 300);
        await Expect(page.GetByLabel("History")).ToContainTextAsync("undoing 3");
        await Task.Delay(300);
        Assert.Equal((4, 0.9), ((int)Served.Status["tuning_revision"]!, Gain));
        await Expect(page.GetByRole(AriaRole.Alert)).ToBeEmptyAsync();
    }
}
