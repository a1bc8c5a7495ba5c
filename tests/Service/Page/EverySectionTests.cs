using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

/// <summary>Ways that lead through all the sections.</summary>
public sealed class EverySectionTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_new_user_calibrates_tunes_breaks_an_electrode_stops_arms_and_takes_a_test()
    {
        IPage page = await OpenAsync(Served.Link, 1280);
        ILocator state = page.Locator("#state");
        await Expect(state).ToContainTextAsync("Active");
        Assert.DoesNotContain("token", page.Url);
        await GoAsync(page, "Live");
        await ReviewAsync(page, "live");

        await GoAsync(page, "Calibrate");
        foreach (
            string motion in (string[])
                [
                    "Pronation",
                    "Supination",
                    "Radial deviation",
                    "Ulnar deviation",
                    "Supination + hand close",
                    "Pronation + hand open",
                ]
        )
        {
            await page.GetByLabel(motion, new() { Exact = true }).UncheckAsync();
        }

        await page.GetByLabel("Repetitions").FillAsync("2");
        await page.GetByLabel("Seconds to hold").FillAsync("1.5");
        await PressAsync(page, "Start");
        await Expect(page.GetByLabel("Cue")).ToContainTextAsync("Make a fist");
        await Expect(page.GetByLabel("Review")).ToContainTextAsync("Every motion is told apart well");
        Assert.Equal("Demo", (string?)Served.Status["profile"]);
        await page.GetByLabel("Name").FillAsync(Markup);
        await PressAsync(page, "Accept");
        await Expect(page.GetByLabel("Result", new() { Exact = true })).ToContainTextAsync($"{Markup} is now in use");

        await GoAsync(page, "Tune");
        Assert.InRange(await FastestMovementAsync(page, 0.3), 0.3, 1);
        await page.GetByLabel("Hand gain").FillAsync("0.2");
        await Expect(page.GetByLabel("History")).ToContainTextAsync("Hand gain: 1 → 0.2");
        Assert.InRange(await FastestMovementAsync(page, 0.05), 0.05, 0.2);
        await PressAsync(page, "Undo change 1");
        await Expect(page.GetByLabel("Hand gain")).ToHaveValueAsync("1");

        await GoAsync(page, "Live");
        await page.GetByText("Simulate a fault").ClickAsync();
        await page.GetByLabel("Electrode", new() { Exact = true }).SelectOptionAsync("3");
        await PressAsync(page, "Break it");
        await Expect(page.GetByRole(AriaRole.Listitem).Filter(new() { HasText = "Electrode 3" }))
            .ToContainTextAsync("broken lead");
        await Expect(state).ToContainTextAsync("without electrode 3");
        await PressAsync(page, "Mend it");

        await PressAsync(page, "Stop");
        await Expect(state).ToContainTextAsync("Stopped");
        await PressAsync(page, "Arm");
        await Expect(state).ToContainTextAsync("Active");

        await GoAsync(page, "Assess");
        await page.GetByLabel("Targets").SelectOptionAsync("4");
        await PressAsync(page, "Start the Fitts test");
        await Expect(page.GetByLabel("Cue")).ToContainTextAsync("Inside");
        ILocator result = page.GetByLabel("Fitts test of 4 targets");
        await Expect(result).ToContainTextAsync(new Regex(@"simulated wearer.*Completed(75|100) %Throughput\d"));
        await Expect(page.GetByLabel("Fitts tests so far")).ToContainTextAsync(Markup);

        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(result).ToBeVisibleAsync();
        await Expect(page.GetByRole(AriaRole.Navigation)).ToBeHiddenAsync();
    }

    [Fact]
    public async Task On_a_phone_every_section_fits_its_targets_are_large_and_stop_stays_in_sight()
    {
        IPage page = await OpenAsync(Served.Link, 360);
        foreach (
            (string section, string last) in new[]
            {
                ("Live", "Electrode 8"),
                ("Tune", "What each label moves"),
                ("Calibrate", "Seconds to hold"),
                ("Profiles", "Added by"),
                ("Assess", "Start the Motion Test"),
                ("Usage", "Print the report"),
            }
        )
        {
            await GoAsync(page, section);
            await page.GetByText(last).ScrollIntoViewIfNeededAsync();
            await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Stop" }))
                .ToBeInViewportAsync(new() { Ratio = 1 });
            await ReviewAsync(page, section);
            Assert.Empty(
                await page.EvaluateAsync<string[]>(
                    "[...document.querySelectorAll('a, button, select, input, summary')].map(e => e.closest('.choice') ?? e).filter(e => e.checkVisibility() && e.offsetHeight < 44).map(e => e.outerHTML)"
                )
            );
        }

        // A swipe that begins on a slider scrolls, and tunes nothing.
        await GoAsync(page, "Tune");
        await page.GetByLabel("Hand gain").ScrollIntoViewIfNeededAsync();
        LocatorBoundingBoxResult slider = (await page.GetByLabel("Hand gain").BoundingBoxAsync())!;
        ICDPSession touch = await page.Context.NewCDPSessionAsync(page);
        foreach (
            (string type, int up) in new[] { ("touchStart", 0), ("touchMove", 40), ("touchMove", 120), ("touchEnd", 0) }
        )
        {
            object[] points =
                type == "touchEnd" ? [] : [new { x = slider.X + (0.9 * slider.Width), y = slider.Y + 20 - up }];
            await touch.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = points });
        }

        await page.GetByRole(AriaRole.Slider, new() { Name = "Steady to quick" }).FillAsync("0.7");
        await Expect(page.GetByLabel("History")).ToContainTextAsync("Steady to quick: 0.5 → 0.7");
        await Expect(page.GetByLabel("History")).Not.ToContainTextAsync("gain", new() { Timeout = 1000 });

        await GoAsync(page, "Live");
        await Expect(page.GetByRole(AriaRole.Main)).ToContainTextAsync(new Regex("Link quality ?Good"));
        await page.GetByText("Saved so far").ClickAsync();
        await PressAsync(page, "Save the last 30 seconds");
        await Expect(page.GetByLabel("Black box")).ToContainTextAsync("Asked for");

        await page.GetByText("From a sample to the limb").ClickAsync();
        await Expect(page.GetByLabel("Timing").GetByRole(AriaRole.Row, new() { Name = "Inference" }))
            .ToContainTextAsync(" ms");

        await page.Keyboard.PressAsync("Escape");
        await Expect(page.Locator("#state")).ToContainTextAsync("Stopped");
        Served.Program.Signal("TERM");
        await Expect(page.Locator("#state")).ToContainTextAsync("Offline");
    }

    /// <summary>Watches the hand's speed on the page from a standstill to the end of a movement of at least some speed.</summary>
    private static async Task<double> FastestMovementAsync(IPage page, double least)
    {
        ILocator speed = page.GetByLabel("Speed now").Filter(new() { Visible = true });
        await Expect(speed).ToHaveTextAsync("0.00");
        string fastest = await speed.EvaluateAsync<string>(
            """
            (output, least) => new Promise((done, fail) => {
              let most = 0;
              setTimeout(() => fail(new Error("the hand did not move")), 60000);
              new MutationObserver(() => {
                most = Math.max(most, Number(output.textContent));
                if (Number(output.textContent) === 0 && most >= least) done(String(most));
              }).observe(output, { childList: true });
            })
            """,
            least
        );
        return double.Parse(fastest, CultureInfo.InvariantCulture);
    }
}
