using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

/// <summary>The page says only what is so.</summary>
public sealed class TruthfulPageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task The_guide_goes_past_a_review_only_by_Accept_and_cards_follow_the_present_state()
    {
        new Boards(Scratch).On("state", roster => Boards.LeaveReview(roster, "hand_close"));
        IPage page = await OpenAsync($"{Served.Link}#fitting", 1280);
        ILocator main = page.GetByRole(AriaRole.Main);
        foreach (
            string step in (string[])["Who is being fitted?", "Check the contact", "How will the limb be controlled?"]
        )
        {
            await Expect(main).ToContainTextAsync(step);
            await PressAsync(page, "Next");
        }

        await Expect(Button(page, "Accept")).ToBeVisibleAsync();
        await Expect(Button(page, "Next")).ToBeHiddenAsync();
        await Expect(page.GetByLabel("Review")).Not.ToContainTextAsync(new Regex("[Dd]rop"));
        await PressAsync(page, "Accept");
        await Expect(main).ToContainTextAsync("Try it");

        await GoAsync(page, "Calibrate");
        await Expect(main).ToContainTextAsync("is now in use");
        Served.Ask("POST /api/profiles/rollback");
        await Expect(page.GetByLabel("Result", new() { Exact = true })).ToBeHiddenAsync();

        await PressAsync(page, "Stop");
        await page.EvaluateAsync("location.hash = '#help'");
        await Expect(main).ToContainTextAsync("The limb is stopped");
        await PressAsync(page, "Arm");
        await Expect(main).ToContainTextAsync("The electrodes and the link are fine");

        await GoAsync(page, "Profiles");
        IDownload demo = await page.RunAndWaitForDownloadAsync(() =>
            page.GetByRole(AriaRole.Link, new() { Name = "Download", Exact = true }).Last.ClickAsync()
        );
        Assert.Equal("Demo.profile", demo.SuggestedFilename);
        await demo.SaveAsAsync(Scratch["copy.profile"]);
        await page.GetByLabel("Profile to upload").SetInputFilesAsync(Scratch["copy.profile"]);
        await Expect(page.GetByRole(AriaRole.Alert)).ToHaveTextAsync("That profile is here already, as Demo.");
    }

    [Fact]
    public async Task With_delay_a_double_tap_on_I_did_not_mean_that_asks_once()
    {
        IPage page = await OpenAsWearerAsync();
        await Expect(page.Locator("#state")).ToContainTextAsync("Active");
        await DelayAsync(page);
        await DoubleTapAsync(Button(page, "I did not mean that"));
        await Expect(page.GetByRole(AriaRole.Alert)).Not.ToBeEmptyAsync();
        Assert.Single(Served.Ask("GET /api/black-box").Json.AsArray(), box => (string?)box!["cause"] == "button");
    }

    [Fact]
    public async Task The_report_and_the_charts_show_gaps_units_years_and_only_the_settings_in_use()
    {
        ProfileFile.Save(SiteProfiles.Pair, Scratch["sites.profile"]);
        new Boards(Scratch).On("own", roster =>
        {
            var today = DateOnly.FromDateTime(DateTime.Now);
            UsageDay[] days =
            [
                new(today.AddDays(-3))
                {
                    PracticeTargets = 8,
                    Movements = new() { ["hand"] = 123_456 },
                },
            ];
            roster.Current.Write(UsageLog.NameOf(days[0].Date), new UsageDays(days));
            new WearerCard(roster.Current).Change(new("Simulated wearer"));
            new AssessmentLog(roster.Current).Add(
                new(1, DateTimeOffset.Now, "test", "p", 0, true, null, new(new(0, null, null), []))
                {
                    Held = "samples were lost",
                }
            );
            File.WriteAllText(roster.Current["assessment-2.json"], "{");
        });
        Restart(Scratch["own"], "--profile", Scratch["sites.profile"]);
        IPage page = await OpenAsync($"{Served.Link}#usage", 320);
        ILocator main = page.GetByRole(AriaRole.Main);
        await Expect(main)
            .ToContainTextAsync(
                new Regex(@"From .* 20\d\d to .*Days of use2 of 4.*The limb was held.*GainThreshold.*Hand1 ranges/s")
            );
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Movements:" }))
            .ToHaveAccessibleNameAsync(new Regex(@"123456, .*20\d\d 0, .*20\d\d 0, "));
        await Expect(main).Not.ToContainTextAsync(new Regex("Pattern tolerance|Adaptation|by position|Force limit"));
        await Expect(page.GetByLabel("Notices")).ToContainTextAsync("Test result 2 cannot be read");
        await ReviewAsync(page, "gaps");

        await GoAsync(page, "Assess");
        await page.GetByLabel("Motion Tests so far").GetByRole(AriaRole.Button).ClickAsync();
        await PressAsync(page, "Delete this result");
        await PressAsync(page, "Delete it for good");
        await Expect(main).Not.ToContainTextAsync("The limb was held, because");

        await page.EvaluateAsync("location.hash = '#practice'");
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Time to reach one" }))
            .ToHaveAccessibleNameAsync(new Regex("–$"));
    }
}
