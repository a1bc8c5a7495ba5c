using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class LiveSectionTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task The_wearer_disowns_a_movement_and_gets_a_profile_that_has_learnt_it()
    {
        // A gentle blend of two motions, which the profile takes for one of them.
        float[] habit = new SimulatedWearer(Wearers.Layout, seed: 1).Perform("hand_open+pinch_grip", 3, effort: 0.45);
        string recording = Scratch.WriteRecording("habit.csv", [.. Wearers.Perform(("rest", 1.5)), .. habit], 8);
        ProfileFile.Save(Wearers.Covariance, Scratch["me.profile"]);
        Restart(
            Scratch["own"],
            "--profile",
            Scratch["me.profile"],
            "--source",
            $"file:{recording}",
            "--seconds",
            "600"
        );

        IPage page = await OpenAsync($"{Served.Address}?token={Served.WearerToken}#live", 390);
        await Expect(page.GetByRole(AriaRole.Main)).ToContainTextAsync(new Regex("Grip ?Pinch"));
        await Expect(page.Locator("#state")).ToContainTextAsync("Holding");
        await PressAsync(page, "I did not mean that");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("has learnt to keep still");
        await GoAsync(page, "Profiles");
        await Expect(page.GetByRole(AriaRole.Main)).ToContainTextAsync("Taught to keep still");
    }

    [Fact]
    public async Task A_turned_band_is_told_of_and_the_wearer_can_check_in_or_have_it_forgotten()
    {
        string id = ProfileFile.IdOf(Wearers.Covariance);
        ProfileFile.Save(Wearers.Covariance, Scratch["me.profile"]);
        using (var folder = StateFolder.Open(new Config { StatePath = Scratch["own"] }, _ => { }))
        {
            new LearntFiles(folder).Write(id, TurnedBand.Followed);
        }

        Restart(Scratch["own"], "--profile", Scratch["me.profile"], "--source", "sim?turn=90");
        IPage phone = await OpenAsync($"{Served.Address}?token={Served.WearerToken}#live", 390);
        ILocator banner = phone.GetByRole(AriaRole.Status, new() { Name = "Fit" });
        await Expect(banner).ToContainTextAsync(new Regex("turned by about 2 electrodes.*has adjusted itself"));
        await Expect(phone.GetByLabel("Learning during wear")).ToContainTextAsync(new Regex("Hand close ?[1-6]"));

        IPage desk = await OpenAsync($"{Served.Link}#tune", 1280);
        await desk.GetByRole(AriaRole.Checkbox, new() { Name = "Adaptation" }).UncheckAsync();
        await Expect(phone.Locator("#state")).ToContainTextAsync("Holding The band seems to be turned");
        await Expect(banner).ToContainTextAsync("switched off. The limb is held still");
        Assert.Contains("fit      misplaced: ", Served.Client("status").Succeeded().Output);
        Served.Program.WaitFor("fit     misplaced: ");

        await banner.GetByRole(AriaRole.Button, new() { Name = "Check in" }).ClickAsync();
        await Expect(banner).ToBeHiddenAsync();
        Assert.True((bool)Served.Status["exercise"]!["plan"]!["is_check_in"]!);

        // A stop ends the check-in, and pauses the learner, which would soon find the turn again.
        await PressAsync(phone, "Stop");
        await GoAsync(phone, "Live");
        await Expect(banner).ToBeVisibleAsync();
        await PressAsync(phone, "Forget what was learnt");
        await Expect(banner).ToBeHiddenAsync();
        Assert.False(File.Exists(Path.Combine(Served.Wearer, $"{id}.learnt.json")));
        Assert.Contains("is forgotten", Served.Client("forget").Succeeded().Output);
        Assert.Contains("(was false)", Served.Client("set", "adaptation=true").Succeeded().Output);
    }

    [Fact]
    public async Task With_two_envelope_electrodes_a_new_user_sets_the_levels_works_the_hand_and_switches_to_the_wrist()
    {
        Restart(Scratch["socket"], "--source", "sim?signal=envelope", "--layout", "2@1000");
        IPage page = await OpenAsync(Served.Link, 1280);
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

        double Level(string site, string name) => (double)Served.Ask("GET /api/tuning").Json["two_site"]![site]![name]!;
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

        await AskAsync("Co-contract", page.GetByLabel("Switch attempts").GetByText("now the wrist"));
        await Expect(page.GetByLabel("Joints", new() { Exact = true }).Locator("[aria-current=true]"))
            .ToHaveTextAsync("Wrist");
        await AskAsync("Close", page.GetByLabel("Motion", new() { Exact = true }).GetByText("Wrist flexion"));

        IPage phone = await OpenAsync($"{Served.Address}?token={Served.WearerToken}#live", 390);
        await Expect(phone.GetByRole(AriaRole.Meter)).ToHaveCountAsync(2);
        await Expect(phone.GetByRole(AriaRole.Slider)).ToHaveCountAsync(0);
        await PressAsync(phone, "Next joint");
        await Expect(phone.GetByLabel("Switch attempts")).ToContainTextAsync("Button: now the");
    }
}
