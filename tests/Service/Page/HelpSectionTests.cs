using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class HelpSectionTests(Chromium chromium) : PageTest(chromium)
{
    [Theory]
    [InlineData(360, 640)]
    [InlineData(1280, 760)]
    public async Task A_wearer_is_told_which_electrode_to_reseat_checks_in_practises_and_is_told_of_a_lost_login(
        int width,
        int height
    )
    {
        ProfileFile.Save(Wearers.Covariance, Scratch["me.profile"]);
        Restart(Scratch["own"], "--profile", Scratch["me.profile"]);
        IPage page = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", width, height);
        (ILocator main, ILocator cue) = (page.GetByRole(AriaRole.Main), page.GetByLabel("Cue", new() { Exact = true }));
        await Expect(main).ToContainTextAsync(new Regex("Battery.*LinkGood.*Hand free"));
        Assert.Equal(height, await page.EvaluateAsync<int>("document.documentElement.scrollHeight"));
        await ReviewAsync(page, "home");
        Assert.Equal(
            "browser",
            await page.EvaluateAsync<string>(
                "fetch(document.querySelector('[rel=manifest]').href).then(r => r.json()).then(m => m.display)"
            )
        );

        Served.Ask("PUT /api/simulator/electrodes/5", """{"fault": "flat"}""");
        await Expect(page.Locator("#state")).ToContainTextAsync("electrode 5");
        await PressAsync(page, "My hand misbehaves");
        await Expect(main)
            .ToContainTextAsync(new Regex("Electrode 5 has bad contact.*it is underneath the forearm.*are saved"));
        await ReviewAsync(page, "help");
        Assert.Contains("electrode 5 has bad contact", Served.Ask("GET /api/black-box").Text);

        Served.Ask("PUT /api/simulator/electrodes/5", "{}");
        await Expect(page.Locator("#state")).ToContainTextAsync("Active");
        await Expect(main).Not.ToContainTextAsync("bad contact");
        await PressAsync(page, "Check in");

        // Each is seen through on one size only, to save time.
        await (width < 600 ? Expect(page.GetByLabel("Checked in")).ToBeVisibleAsync() : PressAsync(page, "Cancel"));
        await GoAsync(page, "Home");
        await GoAsync(page, "Practice");
        await PressAsync(page, "Start");
        await Expect(cue).ToContainTextAsync("Bring each mark");
        await ReviewAsync(page, "practice");
        Assert.Equal("holding", (string?)Served.Status["state"]);
        await (
            width < 600
                ? PressAsync(page, "Cancel")
                : Expect(main).ToContainTextAsync(new Regex("You reached [5-8] of 8.*Your progress"))
        );
        await ReviewAsync(page, "progress");

        await page.Context.ClearCookiesAsync();
        await PressAsync(page, "Stop");
        await Expect(page.GetByRole(AriaRole.Main)).ToContainTextAsync("Scan your QR code again");
        await Expect(page.GetByText("The limb was not stopped")).ToBeVisibleAsync();
        await ReviewAsync(page, "logged-out");
    }
}
