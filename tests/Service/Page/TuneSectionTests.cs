using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class TuneSectionTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task Two_editors_see_each_other_a_bad_upload_is_told_and_the_wearer_gets_fewer_sections()
    {
        IPage page = await OpenAsync(Served.Link, 1280);
        await GoAsync(page, "Tune");
        await page.GetByLabel("Hand gain").FocusAsync();
        for (int press = 0; press < 5; press++)
        {
            await page.Keyboard.PressAsync("ArrowRight");
        }

        await Expect(page.GetByLabel("History")).ToContainTextAsync("Hand gain: 1 → 1.05");
        await PressAsync(page, "Undo change 1");
        await Expect(page.GetByLabel("History")).ToContainTextAsync("undoing 1");
        await Expect(page.GetByLabel("Undo change 1")).ToBeFocusedAsync();

        // The other editor changes the gain while this one is typing it.
        ILocator gain = page.GetByRole(AriaRole.Spinbutton, new() { Name = "Gain" });
        await gain.FillAsync("2");
        Served.Ask(
            "PATCH /api/tuning",
            """{"joints": {"hand": {"gain": 0.5}}}""",
            ("X-Editor", Uri.EscapeDataString(Markup))
        );
        await gain.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync($"changed by prosthetist ({Markup})");
        await Expect(gain).ToHaveValueAsync("0.5");

        await PressAsync(page, "Record rest");
        await PressAsync(page, "Use these thresholds");
        await Expect(page.GetByLabel("Hand threshold")).Not.ToHaveValueAsync("0.07");

        await GoAsync(page, "Profiles");
        await page.GetByLabel("Profile to upload").SetInputFilesAsync(Scratch.Write("bad.profile", "not one"));
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("is damaged or not a profile");

        IPage wearer = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", 390);
        await Expect(wearer.GetByRole(AriaRole.Navigation).GetByRole(AriaRole.Link))
            .ToHaveTextAsync(["Home", "Live", "Calibrate", "Profiles"]);
    }

    [Fact]
    public async Task A_hand_alone_is_all_that_is_offered_and_its_closing_is_tuned_apart()
    {
        Restart(Scratch["hand"], "--output", "virtual?joints=hand");
        IPage page = await OpenAsync(Served.Link, 360);
        ILocator main = page.GetByRole(AriaRole.Main);
        await Expect(page.GetByLabel("System")).ToContainTextAsync(new Regex("Joints ?HandGrip"));

        await GoAsync(page, "Calibrate");
        await Expect(page.GetByLabel("What to record")).ToContainTextAsync("Hand open");
        await Expect(page.GetByLabel("What to record")).Not.ToContainTextAsync(new Regex("Wrist|Pronation|Ulnar"));
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Redo" })).ToHaveCountAsync(2);

        await GoAsync(page, "Tune");
        await Expect(main).ToContainTextAsync(new Regex(@"Nothing \(no wrist\).*Hand close \(no forearm\)"));
        await Expect(page.GetByLabel("Wrist gain")).ToHaveCountAsync(0);
        await page.GetByLabel("Hand closing gain").FillAsync("0.3");
        await page.GetByLabel("Hand gain").FillAsync("0.8");
        await Expect(page.GetByLabel("Hand opening gain")).ToHaveValueAsync("0.8");
        Assert.Equal("0.3", Served.Client("get", "joints.hand.closing_gain").Succeeded().Output.Trim());
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await PressAsync(page, "Closing gain: follow the gain again");
        await Expect(page.GetByLabel("Hand closing gain")).ToHaveValueAsync("0.8");

        await GoAsync(page, "Assess");
        await PressAsync(page, "Start the Fitts test");
        await Expect(page.GetByLabel("The cursor and its target")).ToHaveTextAsync("OpenClose");
    }
}
