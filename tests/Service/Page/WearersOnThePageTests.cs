using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class WearersOnThePageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task One_wearer_is_fitted_and_then_another_and_neither_has_anything_of_the_others()
    {
        Restart(Scratch["board"], "--layout", "8@500", "--output", "virtual?joints=hand");
        IPage page = await OpenAsync(Served.Link, 1280);
        ILocator main = page.GetByRole(AriaRole.Main);
        async Task FitAsync(string profile, string motion)
        {
            await Expect(main).ToContainTextAsync("No electrode shows bad contact");
            await PressAsync(page, "Next");
            await page.GetByLabel("Everyday movement").UncheckAsync();
            await page.GetByRole(AriaRole.Checkbox, new() { Name = motion == "Hand open" ? "Hand close" : "Hand open" })
                .UncheckAsync();
            await PressAsync(page, "Next");
            await page.GetByLabel("Seconds to hold").FillAsync("1,5");
            await PressAsync(page, "Start");
            await page.GetByLabel("Name", new() { Exact = true }).FillAsync(profile, new() { Timeout = 90_000 });
            await Expect(Button(page, "Next")).ToBeHiddenAsync();
            await page.Keyboard.PressAsync("Enter");
            await Expect(main).ToContainTextAsync("Try it");
        }

        async Task<string> EverythingAsync()
        {
            await GoAsync(page, "Tune");
            await Expect(page.GetByLabel("History")).ToContainTextAsync(new Regex("changed yet|→"));
            string seen = await page.Locator("body").InnerTextAsync();
            await GoAsync(page, "Usage");
            await Expect(main).ToContainTextAsync("Settings, revision");
            seen += await page.Locator("body").InnerTextAsync();
            await GoAsync(page, "Profiles");
            await Expect(page.GetByLabel("Profiles", new() { Exact = true })).ToContainTextAsync("Added by");
            seen += await page.GetByLabel("Profiles", new() { Exact = true }).InnerTextAsync();
            IDownload backup = await page.RunAndWaitForDownloadAsync(() => GoAsync(page, "Download a backup"));
            await using ZipArchive archive = await ZipFile.OpenReadAsync(await backup.PathAsync());
            Assert.Single(archive.Entries, entry => entry.Name.EndsWith(".recordings.zip", StringComparison.Ordinal));
            return seen
                + string.Concat(
                    archive
                        .Entries.Where(entry => entry.Name.EndsWith(".json", StringComparison.Ordinal))
                        .Select(entry => new StreamReader(entry.Open()).ReadToEnd())
                );
        }

        // A second device that is on the same step must not erase the name.
        IPage second = await OpenAsync(Served.Link, 390);
        await Expect(second.GetByLabel("Wearer's name")).ToBeEmptyAsync();
        await page.GetByLabel("Wearer's name").FillAsync("Wearer-One");
        await page.GetByLabel("Left").CheckAsync();
        await page.GetByLabel("Wearer's name").PressAsync("Enter");
        await Expect(second.GetByLabel("Wearer's name")).ToHaveValueAsync("Wearer-One");
        await PressAsync(second, "Next");
        await Expect(second.GetByRole(AriaRole.Main)).ToContainTextAsync("Check the contact");
        Assert.Equal("Wearer-One left", $"{Served.Status["wearer"]!["name"]} {Served.Status["wearer"]!["side"]}");
        await second.CloseAsync();

        await FitAsync("Profile-One", "Hand close");
        Served.Ask("PATCH /api/tuning", """{"joints": {"hand": {"gain": 0.37}}}""");
        IPage phone = await OpenAsWearerAsync();
        await Expect(phone).ToHaveTitleAsync(new Regex("Wearer-One"));

        await GoAsync(page, "Profiles");
        await page.GetByText("A new wearer").ClickAsync();
        await page.GetByLabel("Their name").FillAsync("Wearer-Two");
        await PressAsync(page, "Start this wearer");
        await Expect(phone.GetByRole(AriaRole.Main)).ToContainTextAsync("changed to another wearer");
        await Expect(page.Locator("#state")).ToContainTextAsync("Stopped");
        await FitAsync("Profile-Two", "Hand open");
        string ofTwo = await EverythingAsync();
        Assert.Matches("(?s)Wearer-Two.*Profile-Two", ofTwo);
        Assert.DoesNotMatch(@"-One|0\.37\b", ofTwo);

        await PressAsync(page, "Switch to Wearer-One");
        await Expect(page).ToHaveTitleAsync(new Regex("Wearer-One"));
        string ofOne = await EverythingAsync();
        Assert.Matches(@"(?s)0\.37.*Profile-One", ofOne);
        Assert.DoesNotContain("-Two", ofOne);
        await phone.GotoAsync($"{Served.Address}");
        await Expect(phone).ToHaveTitleAsync(new Regex("Wearer-One"));

        IDownload export = await page.RunAndWaitForDownloadAsync(() => GoAsync(page, "Export Wearer-Two"));
        await export.SaveAsAsync(Scratch["two.zip"]);
        await PressAsync(page, "Erase Wearer-Two");
        await ReviewAsync(page, "wearers");
        await PressAsync(page, "Erase for good");
        await Expect(page.GetByLabel("Wearers")).Not.ToContainTextAsync("Wearer-Two");

        await page.GetByLabel("Backup to restore").SetInputFilesAsync(Scratch["two.zip"]);
        await Expect(main)
            .ToContainTextAsync(new Regex("This is the backup of Wearer-Two, with 1 profile.*added as another wearer"));
        await PressAsync(page, "Restore it");
        await Expect(page.GetByLabel("Wearers"))
            .ToContainTextAsync(new Regex("Wearer-One.*Switch.*Wearer-Two.*has.the.limb"));
    }
}
