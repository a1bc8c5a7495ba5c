using System.Text.RegularExpressions;
using Microsoft.Playwright;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class GraspOnThePageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task The_demonstration_shows_a_grasp_and_the_wearer_makes_it_gentle_and_picks_things_up()
    {
        IPage phone = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", 360, 640);
        await PressAsync(phone, "Gentle");
        await Expect(phone.GetByRole(AriaRole.Button, new() { Name = "Gentle", Pressed = true })).ToBeVisibleAsync();
        Assert.Equal(4, (double)Served.Status["grasp"]!["limit_n"]!);
        await ReviewAsync(phone, "gentle");
        Assert.Equal(640, await phone.EvaluateAsync<int>("document.documentElement.scrollHeight"));
        await PressAsync(phone, "Gentle");

        IPage laptop = await OpenAsync(Served.Link, 1280);
        await GoAsync(laptop, "Live");
        await Expect(laptop.GetByRole(AriaRole.Img, new() { NameRegex = new("on an object") }).Locator(".object"))
            .ToBeVisibleAsync();
        await ReviewAsync(laptop, "grasp");

        await GoAsync(phone, "Practice");
        await PressAsync(phone, "Pick things up");
        await Expect(phone.GetByRole(AriaRole.Img, new() { Name = "The drawn hand, on the object" }))
            .ToBeVisibleAsync();
        await ReviewAsync(phone, "fragile");
        await PressAsync(phone, "Cancel");

        await GoAsync(laptop, "Assess");
        Assert.NotNull(Served.Ask("POST /api/assessments", """{"test": "fragile", "objects": 1}""").Json);
        await Expect(laptop.GetByRole(AriaRole.Heading, new() { NameRegex = new Regex("^Fragile things so far") }))
            .ToBeVisibleAsync();
        await ReviewAsync(laptop, "lifted");
    }
}
