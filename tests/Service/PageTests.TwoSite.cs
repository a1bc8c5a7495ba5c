using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service;

public sealed partial class PageTests
{
    [Fact]
    public async Task With_two_envelope_electrodes_a_new_user_sets_the_levels_works_the_hand_and_switches_to_the_wrist()
    {
        Restart(_scratch["socket"], "--source", "sim?signal=envelope", "--layout", "2@1000");
        IPage page = await OpenAsync(_served.Link, 1280);
        await GoAsync(page, "Calibrate");
        await Expect(page.GetByRole(AriaRole.Radio).First).ToBeCheckedAsync();
        await Expect(page.GetByRole(AriaRole.Radio).First).ToHaveAccessibleNameAsync(new Regex("^Two-site control"));
        await page.GetByLabel("Seconds to hold").FillAsync("1.5");
        await PressAsync(page, "Start");
        await Expect(page.GetByLabel("Review")).ToContainTextAsync("Every motion is told apart well");
        await PressAsync(page, "Accept");
        await Expect(page.GetByLabel("Result", new() { Exact = true })).ToContainTextAsync("is now in use");
        await GoAsync(page, "Live");
        await PressAsync(page, "Relax");

        double Level(string site, string name) =>
            (double)_served.Ask("GET /api/tuning").Json["two_site"]![site]![name]!;
        (double on, double max) = (Level("open", "on"), Level("close", "max"));
        await page.GetByRole(AriaRole.Slider, new() { Name = "Opening site: ON level" }).PressAsync("ArrowRight");
        Eventually.Holds(() => Level("open", "on") == Math.Round(on + 0.01, 2));
        ILocator mark = page.GetByRole(AriaRole.Slider, new() { Name = "Closing site: MAX level" });
        LocatorBoundingBoxResult box = (await mark.BoundingBoxAsync())!;
        await mark.HoverAsync();
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(box.X + (box.Width / 2) - 40, box.Y, new() { Steps = 3 });
        await page.Mouse.UpAsync();
        Eventually.Holds(() => Level("close", "max") < max - 0.05);

        // Under load the limb may be held for a moment, and a wearer then just tries again.
        async Task AskAsync(string motion, ILocator result)
        {
            for (int tries = 0; tries < 8 && !await result.IsVisibleAsync(); tries++)
            {
                await Expect(page.Locator("#state")).ToContainTextAsync("Active");
                await PressAsync(page, motion);
                await ((Task)result.WaitForAsync(new() { Timeout = 3000 })).ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
                );
            }

            await Expect(result).ToBeVisibleAsync(new() { Timeout = 1000 });
        }

        await AskAsync("Close", page.GetByLabel("The hand is 100 % closed"));
        await AskAsync("Open", page.GetByLabel("The hand is 0 % closed"));
        await PressAsync(page, "Relax");
        await Expect(page.GetByLabel("Motion", new() { Exact = true })).ToContainTextAsync("Rest");

        // The simulated co-contraction is brief, and only just reaches the calibrated switch levels.
        foreach (string site in (string[])["Opening", "Closing", "Closing"])
        {
            string key = site == "Opening" ? "open" : "close";
            double before = Level(key, "switch");
            await page.GetByRole(AriaRole.Slider, new() { Name = $"{site} site: Switch level" }).PressAsync("PageDown");
            Eventually.Holds(() => Level(key, "switch") < before);
        }

        await AskAsync("Co-contract", page.GetByLabel("Switch attempts").GetByText("now the wrist"));
        await Expect(page.GetByLabel("Joints", new() { Exact = true }).Locator("[aria-current=true]"))
            .ToHaveTextAsync("Wrist");
        await AskAsync("Close", page.GetByLabel("Motion", new() { Exact = true }).GetByText("Wrist flexion"));

        IPage phone = await OpenAsync($"{_served.Address}?token={_served.WearerToken}#live", 390);
        await Expect(phone.GetByRole(AriaRole.Meter)).ToHaveCountAsync(2);
        await Expect(phone.GetByRole(AriaRole.Slider)).ToHaveCountAsync(0);
        await PressAsync(phone, "Next joint");
        await Expect(phone.GetByLabel("Switch attempts")).ToContainTextAsync("Button: now the");
    }
}
