using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service;

/// <summary>The page in Chromium, found by its roles and words as a user would find it.</summary>
public sealed partial class PageTests : IAsyncLifetime, IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Scratch _scratch = new();
    private readonly List<string> _mishaps = [];
    private Served _served;
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;

    public PageTests() => _served = new Served(_scratch["state"]);

    public async Task InitializeAsync()
    {
        SetDefaultExpectTimeout(90_000);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Environment.GetEnvironmentVariable("PROSTHETIC_CHROMIUM")
                    ?? Child.Run("sh", "-c", "command -v chromium").Succeeded().Output.Trim(),
                Args = ["--disable-background-networking", "--disable-quic"],
            }
        );
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
        Assert.Empty(_mishaps);
    }

    public void Dispose()
    {
        _served.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task A_calibration_asks_for_a_lifted_electrode_to_be_reseated_and_then_goes_on()
    {
        IPage page = await OpenAsync(_served.Link, 1280);
        ILocator cue = page.GetByLabel("Cue", new() { Exact = true });
        _served.Ask("PUT /api/simulator/electrodes/3", """{"fault": "noise"}""");
        _served.Ask("POST /api/calibration", "{}");
        await Expect(cue).ToContainTextAsync("Electrode 3: noisy, as when lifted off the skin; reseat it");

        _served.Ask("PUT /api/simulator/electrodes/3", """{"fault": null}""");
        await Expect(cue).ToContainTextAsync("Now");
        await Expect(cue).Not.ToContainTextAsync("Electrode 3");
    }

    [Fact]
    public async Task A_new_user_calibrates_tunes_breaks_an_electrode_stops_arms_and_takes_a_test()
    {
        IPage page = await OpenAsync(_served.Link, 1280);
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
        Assert.Equal("Demo", (string?)_served.Status["profile"]);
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
        IPage page = await OpenAsync(_served.Link, 360);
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

        await page.GetByLabel("Ramp", new() { Exact = true }).First.FillAsync("100");
        await Expect(page.GetByLabel("History")).ToContainTextAsync("Ramp: 200 → 100");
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
        _served.Program.Signal("TERM");
        await Expect(page.Locator("#state")).ToContainTextAsync("Offline");
    }

    [Fact]
    public async Task Two_editors_see_each_other_a_bad_upload_is_told_and_the_wearer_gets_fewer_sections()
    {
        IPage page = await OpenAsync(_served.Link, 1280);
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
        _served.Ask(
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
        await page.GetByLabel("Profile to upload").SetInputFilesAsync(_scratch.Write("bad.profile", "not one"));
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("is damaged or not a profile");

        IPage wearer = await OpenAsync($"{_served.Address}?token={_served.WearerToken}", 390);
        await Expect(wearer.GetByRole(AriaRole.Navigation).GetByRole(AriaRole.Link))
            .ToHaveTextAsync(["Home", "Live", "Calibrate", "Profiles"]);
    }

    [Fact]
    public async Task On_a_phone_the_wearer_locks_the_hand_with_a_thumb_and_a_double_tap_does_not_unlock_it()
    {
        IPage page = await OpenAsync($"{_served.Address}?token={_served.WearerToken}", 390);
        ILocator button = page.GetByRole(AriaRole.Button, new() { NameRegex = new("^Hand (free|locked)") });
        await Expect(button).ToHaveTextAsync("Hand free Press to lock");
        LocatorBoundingBoxResult place = (await button.BoundingBoxAsync())!;
        Assert.InRange(place.Y, 760 / 2, (await page.Locator("#dock").BoundingBoxAsync())!.Y - place.Height);
        Assert.True(place is { Width: > 300, Height: > 64 });

        // The page's clock stands still, so that the second tap follows at once however busy this machine is.
        await page.EvaluateAsync("() => { performance.now = () => 0; }");
        await button.TapAsync();
        await Expect(button).ToHaveTextAsync("Hand locked Press to unlock");
        await button.TapAsync();
        await GoAsync(page, "Profiles");
        await Expect(button).ToBeHiddenAsync();
        await Expect(page.Locator("#state")).ToContainTextAsync("hand is locked");
        Assert.True((bool)_served.Status["hand_locked"]!);

        await GoAsync(page, "Live");
        await button.TapAsync();
        await Expect(button).ToHaveTextAsync("Hand free Press to lock");
        Assert.False((bool)_served.Status["hand_locked"]!);
    }

    [Fact]
    public async Task The_page_and_a_terminal_change_single_motions_and_check_in_a_band_that_is_upside_down()
    {
        Profile renamed = Wearers.Covariance with { Labels = [.. Wearers.Labels[..^1], Markup] };
        ProfileFile.Save(renamed, _scratch["me.profile"]);
        Restart(_scratch["own"], "--profile", _scratch["me.profile"], "--source", "sim?turn=90&mirrored=on");
        IPage page = await OpenAsync($"{_served.Address}?token={_served.WearerToken}", 390);
        ILocator cue = page.GetByLabel("Cue", new() { Exact = true });

        await GoAsync(page, "Calibrate");
        await PressAsync(page, $"Drop {Markup}");
        await PressAsync(page, "Yes, drop it");
        await Expect(page.GetByLabel("Change one motion")).Not.ToContainTextAsync(Markup);

        async Task<JsonNode> StartedPlanAsync(string words)
        {
            await Expect(cue).ToContainTextAsync(words);
            JsonNode plan = _served.Status["exercise"]!["plan"]!;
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
        Assert.StartsWith("Without pinch grip", _served.Client("calibrate", "--drop", "pinch_grip").Succeeded().Output);
        Outcome outcome = _served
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
    public async Task The_wearer_disowns_a_movement_and_gets_a_profile_that_has_learnt_it()
    {
        // A gentle blend of two motions, which the profile takes for one of them.
        float[] habit = new SimulatedWearer(Wearers.Layout, seed: 1).Perform("hand_open+pinch_grip", 3, effort: 0.45);
        string recording = _scratch.WriteRecording("habit.csv", [.. Wearers.Perform(("rest", 1.5)), .. habit], 8);
        ProfileFile.Save(Wearers.Covariance, _scratch["me.profile"]);
        Restart(
            _scratch["own"],
            "--profile",
            _scratch["me.profile"],
            "--source",
            $"file:{recording}",
            "--seconds",
            "600"
        );

        IPage page = await OpenAsync($"{_served.Address}?token={_served.WearerToken}#live", 390);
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
        ProfileFile.Save(Wearers.Covariance, _scratch["me.profile"]);
        using (var folder = StateFolder.Open(new Config { StatePath = _scratch["own"] }, _ => { }))
        {
            new LearntFiles(folder).Write(id, TurnedBand.Followed);
        }

        Restart(_scratch["own"], "--profile", _scratch["me.profile"], "--source", "sim?turn=90");
        IPage phone = await OpenAsync($"{_served.Address}?token={_served.WearerToken}#live", 390);
        ILocator banner = phone.GetByRole(AriaRole.Status, new() { Name = "Fit" });
        await Expect(banner).ToContainTextAsync(new Regex("turned by about 2 electrodes.*has adjusted itself"));
        await Expect(phone.GetByLabel("Learning during wear")).ToContainTextAsync(new Regex("Hand close ?[1-6]"));

        IPage desk = await OpenAsync($"{_served.Link}#tune", 1280);
        await desk.GetByRole(AriaRole.Checkbox, new() { Name = "Adaptation" }).UncheckAsync();
        await Expect(phone.Locator("#state")).ToContainTextAsync("Holding The band seems to be turned");
        await Expect(banner).ToContainTextAsync("switched off. The limb is held still");
        Assert.Contains("fit      misplaced: ", _served.Client("status").Succeeded().Output);
        _served.Program.WaitFor("fit     misplaced: ");

        await banner.GetByRole(AriaRole.Button, new() { Name = "Check in" }).ClickAsync();
        await Expect(banner).ToBeHiddenAsync();
        Assert.True((bool)_served.Status["exercise"]!["plan"]!["is_check_in"]!);

        // A stop ends the check-in, and pauses the learner, which would soon find the turn again.
        await PressAsync(phone, "Stop");
        await GoAsync(phone, "Live");
        await Expect(banner).ToBeVisibleAsync();
        await PressAsync(phone, "Forget what was learnt");
        await Expect(banner).ToBeHiddenAsync();
        Assert.False(File.Exists(Path.Combine(_served.State, $"{id}.learnt.json")));
        Assert.Contains("is forgotten", _served.Client("forget").Succeeded().Output);
        Assert.Contains("(was false)", _served.Client("set", "adaptation=true").Succeeded().Output);
    }

    [Fact]
    public async Task A_hand_alone_is_all_that_is_offered_and_its_closing_is_tuned_apart()
    {
        Restart(_scratch["hand"], "--output", "virtual?joints=hand");
        IPage page = await OpenAsync(_served.Link, 360);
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
        Assert.Equal("0.3", _served.Client("get", "joints.hand.closing_gain").Succeeded().Output.Trim());
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await PressAsync(page, "Closing gain: follow the gain again");
        await Expect(page.GetByLabel("Hand closing gain")).ToHaveValueAsync("0.8");

        await GoAsync(page, "Assess");
        await PressAsync(page, "Start the Fitts test");
        await Expect(page.GetByLabel("The cursor and its target")).ToHaveTextAsync("OpenClose");
    }

    [Fact]
    public async Task A_test_that_the_limb_cannot_take_is_not_offered_and_is_refused()
    {
        ProfileFile.Save(Wearers.Covariance, _scratch["me.profile"]);
        Restart(_scratch["own"], "--profile", _scratch["me.profile"], "--output", "virtual?joints=deviation");
        IPage page = await OpenAsync($"{_served.Link}#assess", 1280);
        await Expect(page.GetByLabel("Fitts test")).ToContainTextAsync("needs the deviation to move both ways");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Start the" })).ToHaveCountAsync(0);
        _served.Ask("POST /api/assessments", """{"test": "fitts"}""").RefusedWith(400, "both ways");
        _served.Ask("POST /api/assessments", """{"test": "motion"}""").RefusedWith(400, "that the limb can make");

        // Programs still find every joint, and people are shown those that are there.
        Assert.Equal(4, _served.Status["joints"]!.AsObject().Count);
        Assert.Contains("joints   deviation 0.50\n", _served.Client("status").Succeeded().Output);
        Assert.DoesNotContain("joints.hand", _served.Client("get").Succeeded().Output);
        Assert.Contains("the limb has no hand", _served.Client("set", "joints.hand.gain=2").Succeeded().Errors);
    }

    /// <summary>
    /// Nothing scrolls sideways, and axe-core finds nothing serious. With <c>PROSTHETIC_PICTURES</c>, it also saves a
    /// screenshot in that folder.
    /// </summary>
    private static async Task ReviewAsync(IPage page, string scene)
    {
        int width = page.ViewportSize!.Width;
        if (Environment.GetEnvironmentVariable("PROSTHETIC_PICTURES") is { } folder)
        {
            await page.ScreenshotAsync(
                new() { Path = Path.Combine(folder, $"{scene.ToLowerInvariant()}-{width}.png") }
            );
        }

        Assert.Equal((scene, width), (scene, await page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        string[] findings =
        [
            .. from violation in (await page.RunAxe()).Violations
            where violation.Impact is "serious" or "critical"
            select $"{scene}: {violation.Id} at {violation.Nodes[0].Html}",
        ];
        Assert.True(findings is [], string.Join('\n', findings));
    }

    private static Task GoAsync(IPage page, string section) =>
        page.GetByRole(AriaRole.Link, new() { Name = section, Exact = true }).ClickAsync();

    private static Task PressAsync(IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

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

    private async Task<IPage> OpenAsync(string link, int width, int height = 760)
    {
        IPage page = await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = height },
                HasTouch = width < 600,
            }
        );
        page.PageError += (_, error) => _mishaps.Add(error);
        page.Dialog += (_, dialog) => _mishaps.Add($"a dialog: {dialog.Message}");
        string own = _served.Address.Authority;
        page.Request += (_, request) => _mishaps.AddRange(new Uri(request.Url).Authority == own ? [] : [request.Url]);
        await page.GotoAsync(link);
        return page;
    }
}
