using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class HomeSectionTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task On_a_phone_the_wearer_locks_the_hand_with_a_thumb_and_a_double_tap_does_not_unlock_it()
    {
        IPage page = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", 390);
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
        Assert.True((bool)Served.Status["hand_locked"]!);

        await GoAsync(page, "Live");
        await button.TapAsync();
        await Expect(button).ToHaveTextAsync("Hand free Press to lock");
        Assert.False((bool)Served.Status["hand_locked"]!);
    }

    [Fact]
    public async Task On_the_smallest_phone_all_that_is_needed_in_a_hurry_fits_for_a_whole_arm_that_is_held()
    {
        Restart(Scratch["arm"], "--output", "virtual?joints=elbow,forearm,wrist,thumb,index,middle,ring,little");
        Array.ForEach([1, 2, 3, 4, 5], number =>
            Served.Ask($"PUT /api/simulator/electrodes/{number}", """{"fault": "flat"}""")
        );
        IPage phone = await OpenAsWearerAsync(320, 568);
        await Expect(phone.GetByRole(AriaRole.Main)).ToContainTextAsync("To let go");
        await ReviewAsync(phone, "hurry");
        foreach (
            string name in (string[])
                ["Stop", "Open hand", "Hand free", "Power", "Lock elbow", "Check in", "I did not mean that"]
        )
        {
            await phone.GetByRole(AriaRole.Button, new() { Name = name }).ClickAsync(new() { Trial = true });
        }

        Assert.Equal(568, await phone.EvaluateAsync<int>("document.documentElement.scrollHeight"));
    }

    [Fact]
    public async Task With_the_band_turned_Home_tells_the_ways_out_and_opens_the_hand_only_while_it_is_pressed()
    {
        ProfileFile.Save(Wearers.Covariance, Scratch["me.profile"]);
        using (var folder = StateFolder.Open(new Config { StatePath = Scratch["own"] }, _ => { }))
        {
            new LearntFiles(folder).Write(ProfileFile.IdOf(Wearers.Covariance), TurnedBand.Followed);
        }

        Restart(Scratch["own"], "--profile", Scratch["me.profile"], "--source", "sim?turn=90");
        Served.Client("set", "adaptation=false").Succeeded();
        IPage phone = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", 360, 640);
        ILocator open = phone.GetByRole(AriaRole.Button, new() { Name = "Open hand" });
        await Expect(phone.GetByRole(AriaRole.Main))
            .ToContainTextAsync(new Regex("Check in.*To let go, hold Open hand"));
        await Expect(Button(phone, "Check in")).ToHaveClassAsync("primary");
        await ReviewAsync(phone, "held");
        Assert.Equal(640, await phone.EvaluateAsync<int>("document.documentElement.scrollHeight"));

        async Task PressWithPointerAsync()
        {
            await open.HoverAsync();
            await phone.Mouse.DownAsync();
        }

        Func<Task>[] releases =
        [
            () => phone.Mouse.UpAsync(),
            () => open.DispatchEventAsync("pointercancel"),
            () => phone.EvaluateAsync("dispatchEvent(new Event('blur'))"),
            () => phone.EvaluateAsync("document.dispatchEvent(new Event('visibilitychange'))"),
        ];
        foreach (Func<Task> release in releases)
        {
            await PressWithPointerAsync();
            await Expect(open).ToContainTextAsync(new Regex("Opening|Fully open"));
            await release();
            await Expect(open).ToContainTextAsync("Press and hold");
            await phone.Mouse.UpAsync();
        }

        await open.FocusAsync();
        await phone.Keyboard.DownAsync("Space");
        await Expect(open).ToContainTextAsync("Fully open");
        Assert.Equal(0, (double)Served.Status["joints"]!["hand"]!["position"]!);
        await phone.Keyboard.UpAsync("Space");
        await Expect(open).ToContainTextAsync("Press and hold");

        // A network that delivers nothing is given one request, which the release takes back.
        List<IRoute> delayed = [];
        await phone.RouteAsync("**/api/open", delayed.Add);
        await phone.RunAndWaitForRequestAsync(PressWithPointerAsync, "**/api/open");
        await phone.EvaluateAsync("new Promise((done) => setTimeout(done, 1000))");
        var failed = new TaskCompletionSource();
        phone.RequestFailed += (_, _) => failed.TrySetResult();
        await phone.Mouse.UpAsync();
        await failed.Task.WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Single(delayed);

        // One that is lost does not end the press.
        await phone.UnrouteAsync("**/api/open");
        await phone.RouteAsync("**/api/open", route => route.AbortAsync(), new() { Times = 1 });
        await PressWithPointerAsync();
        await Expect(open).ToContainTextAsync("Fully open");
        await phone.Mouse.UpAsync();

        await PressAsync(phone, "Stop");
        await PressWithPointerAsync();
        await Expect(phone.GetByRole(AriaRole.Alert)).ToContainTextAsync("arm it first");
    }
}
