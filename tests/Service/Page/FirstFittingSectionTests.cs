using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class FirstFittingSectionTests(Chromium chromium) : PageTest(chromium)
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
        Restart(Scratch["first"], "--source", source, "--layout", layout, "--output", "virtual?joints=hand");
        IPage page = await OpenAsync(Served.Link, width);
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
            Served.Ask("PUT /api/simulator/electrodes/3", """{"fault": "noise"}""");
            await Expect(main).ToContainTextAsync("Reseat electrode 3, which is on the thumb's side");
        }

        await ReviewAsync(page, "contact");
        Served.Ask("PUT /api/simulator/electrodes/3", "{}");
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
        await backup.SaveAsAsync(Scratch["backup.zip"]);

        await GoAsync(page, "Assess");
        await page.GetByLabel("Postures").SelectOptionAsync("2");
        await PressAsync(page, "Start the TAC test");
        await Expect(cue).ToContainTextAsync("Bring each mark");
        await ReviewAsync(page, "tac");
        await Expect(page.GetByLabel("TAC test of 2 postures"))
            .ToContainTextAsync(new Regex("simulated wearer.*Completed(50|100) %"));

        await GoAsync(page, "Profiles");
        await Expect(main)
            .ToContainTextAsync(new Regex(@"Hand (open|close) \d+ %, Hand (open|close) \d+ %Scored \d+ %"));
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
        Restart(Scratch["second"], "--source", source, "--layout", layout, "--output", "virtual?joints=hand");
        page = await OpenAsync($"{Served.Link}#profiles", width);
        await page.GetByLabel("Backup to restore").SetInputFilesAsync(Scratch["backup.zip"]);
        await PressAsync(page, "Restore it");
        await Expect(page).ToHaveTitleAsync($"{name} · ProstheticController");
        await Expect(page.GetByLabel("Profiles", new() { Exact = true }))
            .ToContainTextAsync(new Regex("Calibration of.*in.use"));
        await Expect(page.Locator("#state")).ToContainTextAsync("Stopped");
        await PressAsync(page, "Arm");
        await Expect(page.Locator("#state")).ToContainTextAsync("Active");
    }

    [Fact]
    public async Task A_builder_answers_setup_and_its_link_opens_the_first_fitting()
    {
        string config = Scratch["limb.jsonc"];
        string listen = Served.Address.Authority;
        Served.Dispose();
        Outcome setup = Child.Run(
            "sh",
            "-c",
            """printf 'sim\n4@500\nvirtual\n\n\n\n%s\n' "$3" | "$0" setup --config "$1" --state "$2" """,
            Child.Executable,
            config,
            Scratch["built"],
            listen
        );
        string link = setup.Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)[^1];

        Served = new Served(Scratch["built"], "--config", config, "--listen", listen);
        foreach (int width in (int[])[360, 1280])
        {
            IPage page = await OpenAsync(link, width);
            await Expect(page.GetByLabel("Wearer's name")).ToBeVisibleAsync();
            await ReviewAsync(page, "built");
        }
    }
}
