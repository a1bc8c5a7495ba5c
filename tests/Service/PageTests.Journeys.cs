using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service;

/// <summary>The ways of a prosthetist, a wearer and a builder, each from an empty state folder.</summary>
public sealed partial class PageTests
{
    [Theory]
    [InlineData(1280, "Pattern recognition", "sim", "8@500")]
    [InlineData(360, "Two-site control", "sim?signal=envelope", "2@250")]
    public async Task A_prosthetist_is_guided_through_a_first_fitting_takes_a_test_and_prints_the_report(
        int width,
        string control,
        string source,
        string layout
    )
    {
        (string name, string inFileNames) =
            width < 600 ? ($"Zoë {Markup}", "Zoë-img-src-x-onerror-alert-1") : ("Simulated wearer", "Simulated-wearer");
        Restart(_scratch["first"], "--source", source, "--layout", layout, "--output", "virtual?joints=hand");
        IPage page = await OpenAsync(_served.Link, width);
        (ILocator main, ILocator cue) = (page.GetByRole(AriaRole.Main), page.GetByLabel("Cue", new() { Exact = true }));
        await page.GetByLabel("Wearer's name").FillAsync(name);
        await page.GetByLabel("Left").CheckAsync();
        await ReviewAsync(page, "wearer");
        await PressAsync(page, "Next");
        await Expect(page).ToHaveTitleAsync($"{name} · ProstheticController");
        await Expect(page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToHaveTextAsync(name);

        await Expect(main).ToContainTextAsync(new Regex(@"No electrode shows bad contact.*spans ±\d+ [µm]?V"));
        if (control == "Pattern recognition")
        {
            _served.Ask("PUT /api/simulator/electrodes/3", """{"fault": "noise"}""");
            await Expect(main).ToContainTextAsync("Reseat electrode 3, which is on the thumb's side");
        }

        await ReviewAsync(page, "contact");
        _served.Ask("PUT /api/simulator/electrodes/3", "{}");
        await Expect(main).ToContainTextAsync("No electrode shows bad contact");
        await PressAsync(page, "Next");

        await page.GetByRole(AriaRole.Radio, new() { Name = control }).CheckAsync();
        await page.EvaluateAsync("document.querySelector('[value=idle]')?.click()");
        await ReviewAsync(page, "control");
        await PressAsync(page, "Next");
        await page.GetByLabel("Seconds to hold").FillAsync("1.5");
        await PressAsync(page, "Start");
        await Expect(cue).ToBeFocusedAsync();
        await Expect(cue).ToContainTextAsync(new Regex("Now, and hold it"));
        await Expect(cue.GetByLabel("Your effort now")).ToHaveAttributeAsync("value", new Regex(@"^0\.[5-9]"));
        await ReviewAsync(page, "cue");
        await PressAsync(page, "Pause");
        await Expect(cue).ToContainTextAsync("Paused");
        await PressAsync(page, "Go on");

        await Expect(page.GetByLabel("Review")).ToContainTextAsync(new Regex("told apart well|good enough"));
        await ReviewAsync(page, "review");
        await PressAsync(page, "Accept");
        await Expect(page.GetByLabel("Motion", new() { Exact = true })).ToContainTextAsync("Hand close");
        await ReviewAsync(page, "try");
        await PressAsync(page, "Next");
        await ReviewAsync(page, "done");
        IDownload backup = await page.RunAndWaitForDownloadAsync(() => GoAsync(page, "Download a backup"));
        Assert.StartsWith($"{inFileNames}-backup-", backup.SuggestedFilename);
        await backup.SaveAsAsync(_scratch["backup.zip"]);

        await GoAsync(page, "Assess");
        await page.GetByLabel("Postures").SelectOptionAsync("2");
        await PressAsync(page, "Start the TAC test");
        await Expect(cue).ToContainTextAsync("Bring each mark");
        await ReviewAsync(page, "tac");
        await Expect(page.GetByLabel("TAC test of 2 postures"))
            .ToContainTextAsync(new Regex("simulated wearer.*Completed(50|100) %"));

        await GoAsync(page, "Profiles");
        await Expect(main).ToContainTextAsync(new Regex(@"Hand (open|close), Hand (open|close)Scored \d+ %"));
        await page.GetByRole(AriaRole.Button, new() { Name = "Rename" }).ClickAsync();
        await page.GetByLabel("New name for").FillAsync("Monday");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByLabel("Rename Monday")).ToBeVisibleAsync();
        await ReviewAsync(page, "shelf");

        await GoAsync(page, "Usage");
        await Expect(main)
            .ToContainTextAsync(
                new Regex("left side.*Monday.*Calibrations1.*Movements by jointHand.*TAC tests so far.*Hand gain1")
            );
        await ReviewAsync(page, "report");
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToBeVisibleAsync();
        await Expect(page.GetByText("Print the report")).ToBeHiddenAsync();

        // On another board.
        Restart(_scratch["second"], "--source", source, "--layout", layout, "--output", "virtual?joints=hand");
        page = await OpenAsync($"{_served.Link}#profiles", width);
        await page.GetByLabel("Backup to restore").SetInputFilesAsync(_scratch["backup.zip"]);
        await PressAsync(page, "Restore it");
        await Expect(page).ToHaveTitleAsync($"{name} · ProstheticController");
        await Expect(page.GetByLabel("Profiles", new() { Exact = true }))
            .ToContainTextAsync(new Regex("Calibration of.*in.use"));
        await Expect(page.Locator("#state")).ToContainTextAsync("Stopped");
        await PressAsync(page, "Arm");
        await Expect(page.Locator("#state")).ToContainTextAsync("Active");
    }

    [Theory]
    [InlineData(360, 640)]
    [InlineData(1280, 760)]
    public async Task A_wearer_is_told_which_electrode_to_reseat_checks_in_practises_and_is_told_of_a_lost_login(
        int width,
        int height
    )
    {
        ProfileFile.Save(Wearers.Covariance, _scratch["me.profile"]);
        Restart(_scratch["own"], "--profile", _scratch["me.profile"]);
        IPage page = await OpenAsync($"{_served.Address}?token={_served.WearerToken}", width, height);
        (ILocator main, ILocator cue) = (page.GetByRole(AriaRole.Main), page.GetByLabel("Cue", new() { Exact = true }));
        await Expect(main).ToContainTextAsync(new Regex("Battery.*LinkGood.*Hand free"));
        Assert.Equal(height, await page.EvaluateAsync<int>("document.documentElement.scrollHeight"));
        await ReviewAsync(page, "home");
        Assert.Equal(
            "standalone",
            await page.EvaluateAsync<string>(
                "fetch(document.querySelector('[rel=manifest]').href).then(r => r.json()).then(m => m.display)"
            )
        );

        _served.Ask("PUT /api/simulator/electrodes/5", """{"fault": "flat"}""");
        await Expect(page.Locator("#state")).ToContainTextAsync("electrode 5");
        await PressAsync(page, "My hand misbehaves");
        await Expect(main)
            .ToContainTextAsync(new Regex("Electrode 5 has bad contact.*it is underneath the forearm.*are saved"));
        await Expect(main.GetByRole(AriaRole.Button)).ToHaveCountAsync(1);
        await ReviewAsync(page, "help");
        Assert.Contains("electrode 5 has bad contact", _served.Ask("GET /api/black-box").Text);

        _served.Ask("PUT /api/simulator/electrodes/5", "{}");
        await Expect(page.Locator("#state")).ToContainTextAsync("Active");
        await PressAsync(page, "I have done that");
        await PressAsync(page, "Check in");

        // Each is seen through on one size only, to save time.
        await (width < 600 ? Expect(page.GetByLabel("Checked in")).ToBeVisibleAsync() : PressAsync(page, "Cancel"));
        await GoAsync(page, "Home");
        await GoAsync(page, "Practice");
        await PressAsync(page, "Start");
        await Expect(cue).ToContainTextAsync("Bring each mark");
        await ReviewAsync(page, "practice");
        Assert.Equal("holding", (string?)_served.Status["state"]);
        await (
            width < 600
                ? PressAsync(page, "Cancel")
                : Expect(main).ToContainTextAsync(new Regex("You reached [5-8] of 8.*Your progress"))
        );
        await ReviewAsync(page, "progress");

        await page.Context.ClearCookiesAsync();
        await PressAsync(page, "Stop");
        await Expect(page.GetByRole(AriaRole.Main)).ToContainTextAsync("Scan your QR code again");
        await ReviewAsync(page, "logged-out");
    }

    [Fact]
    public async Task A_builder_answers_setup_and_its_link_opens_the_first_fitting()
    {
        string config = _scratch["limb.jsonc"];
        string listen = _served.Address.Authority;
        _served.Dispose();
        Outcome setup = Child.Run(
            "sh",
            "-c",
            """printf 'sim\n4@500\nvirtual\n\n\n\n%s\n' "$3" | "$0" setup --config "$1" --state "$2" """,
            Child.Executable,
            config,
            _scratch["built"],
            listen
        );
        string link = setup.Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)[^1];

        _served = new Served(_scratch["built"], "--config", config, "--listen", listen);
        foreach (int width in (int[])[360, 1280])
        {
            IPage page = await OpenAsync(link, width);
            await Expect(page.GetByLabel("Wearer's name")).ToBeVisibleAsync();
            await ReviewAsync(page, "built");
        }
    }

    [Fact]
    public async Task At_twice_the_zoom_the_cue_is_in_sight_and_Calibrate_keeps_its_choices_and_the_focus()
    {
        IPage page = await OpenAsync($"{_served.Link}#calibrate", 640, 360);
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

    private void Restart(string state, params string[] options)
    {
        _served.Dispose();
        _served = new Served(state, options);
    }
}
