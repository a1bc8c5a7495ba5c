using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class CalibrateSectionTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_calibration_asks_for_a_lifted_electrode_to_be_reseated_and_then_goes_on()
    {
        IPage page = await OpenAsync(Served.Link, 1280);
        ILocator cue = page.GetByLabel("Cue", new() { Exact = true });
        Served.Ask("PUT /api/simulator/electrodes/3", """{"fault": "noise"}""");
        Served.Ask("POST /api/calibration", "{}");
        await Expect(cue).ToContainTextAsync("Electrode 3: noisy, as when lifted off the skin; reseat it");

        Served.Ask("PUT /api/simulator/electrodes/3", """{"fault": null}""");
        await Expect(cue).ToContainTextAsync("Now");
        await Expect(cue).Not.ToContainTextAsync("Electrode 3");
    }

    [Fact]
    public async Task The_page_and_a_terminal_change_single_motions_and_check_in_a_band_that_is_upside_down()
    {
        Profile renamed = Wearers.Covariance with { Labels = [.. Wearers.Labels[..^1], Markup] };
        ProfileFile.Save(renamed, Scratch["me.profile"]);
        Restart(Scratch["own"], "--profile", Scratch["me.profile"], "--source", "sim?turn=90&mirrored=on");
        IPage page = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", 390);
        ILocator cue = page.GetByLabel("Cue", new() { Exact = true });

        await GoAsync(page, "Calibrate");
        await PressAsync(page, $"Drop {Markup}");
        await PressAsync(page, "Yes, drop it");
        await Expect(page.GetByLabel("Change one motion")).Not.ToContainTextAsync(Markup);

        async Task<JsonNode> StartedPlanAsync(string words)
        {
            await Expect(cue).ToContainTextAsync(words);
            JsonNode plan = Served.Status["exercise"]!["plan"]!;
            await PressAsync(page, "Cancel");
            await Expect(cue).ToBeHiddenAsync();
            return plan;
        }

        await PressAsync(page, "Redo Hand open");
        Assert.Equal("""["hand_open"]""", (await StartedPlanAsync("Rest"))["redone"]!.ToJsonString());

        await page.GetByLabel("Start afresh").CheckAsync();
        await page.GetByLabel("Raised").CheckAsync();
        await page.GetByLabel("gently, and then strongly").CheckAsync();
        await PressAsync(page, "Start");
        JsonNode varied = await StartedPlanAsync("Raise the arm");
        Assert.Equal(("afresh", true), ((string?)varied["basis"], (bool)varied["varies_effort"]!));

        await page.GetByRole(AriaRole.Region, new() { Name = "Check in" })
            .GetByRole(AriaRole.Button)
            .First.ClickAsync();
        Assert.True((bool)(await StartedPlanAsync("Rest"))["is_check_in"]!);

        // Whoever began it, the page shows how it went.
        Assert.StartsWith("Without pinch grip", Served.Client("calibrate", "--drop", "pinch_grip").Succeeded().Output);
        Outcome outcome = Served
            .Client("calibrate", "--check-in", "wrist_flexion,wrist_extension", "hand_close")
            .Succeeded();
        Assert.Contains("NOW hold: wrist extension", outcome.Errors);
        Assert.Matches("(?s)upside down.*Check-in of .* is now in use", outcome.Output);
        await Expect(page.GetByLabel("Checked in")).ToContainTextAsync("upside down");
        await GoAsync(page, "Profiles");
        await Expect(page.GetByRole(AriaRole.Main))
            .ToContainTextAsync(new Regex("Check-in of.*in.use.*Go back to Without"));
    }

    [Fact]
    public async Task At_twice_the_zoom_the_cue_is_in_sight_and_Calibrate_keeps_its_choices_and_the_focus()
    {
        IPage page = await OpenAsync($"{Served.Link}#calibrate", 640, 360);
        await page.GetByLabel("Repetitions").FillAsync("5");
        await GoAsync(page, "Live");
        await GoAsync(page, "Calibrate");
        await Expect(page.GetByLabel("Repetitions")).ToHaveValueAsync("5");

        await PressAsync(page, "Start");
        ILocator cue = page.GetByLabel("Cue", new() { Exact = true });
        foreach (
            ILocator part in (ILocator[])[cue.Locator(".motion"), cue.GetByRole(AriaRole.Timer), page.Locator("#stop")]
        )
        {
            await Expect(part).ToBeInViewportAsync(new() { Ratio = 1 });
        }

        Assert.InRange((await page.Locator("#safety").BoundingBoxAsync())!.Height, 44, 60);
        await ReviewAsync(page, "zoomed");
        await PressAsync(page, "Cancel");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Start", Exact = true })).ToBeFocusedAsync();
    }
}
