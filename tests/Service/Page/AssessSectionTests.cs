using Microsoft.Playwright;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class AssessSectionTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_test_that_the_limb_cannot_take_is_not_offered_and_is_refused()
    {
        ProfileFile.Save(Wearers.Covariance, Scratch["me.profile"]);
        Restart(Scratch["own"], "--profile", Scratch["me.profile"], "--output", "virtual?joints=deviation");
        IPage page = await OpenAsync($"{Served.Link}#assess", 1280);
        await Expect(page.GetByLabel("Fitts test")).ToContainTextAsync("needs the deviation to move both ways");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Start the" })).ToHaveCountAsync(0);
        Served.Ask("POST /api/assessments", """{"test": "fitts"}""").RefusedWith(400, "both ways");
        Served.Ask("POST /api/assessments", """{"test": "motion"}""").RefusedWith(400, "that the limb can make");

        // Programs still find every joint, and people are shown those that are there.
        Assert.Equal(4, Served.Status["joints"]!.AsObject().Count);
        Assert.Contains("joints   deviation 0.50\n", Served.Client("status").Succeeded().Output);
        Assert.DoesNotContain("joints.hand", Served.Client("get").Succeeded().Output);
        Assert.Contains("the limb has no hand", Served.Client("set", "joints.hand.gain=2").Succeeded().Errors);
    }
}
