using Microsoft.Playwright;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bridge;
using ProstheticController.Simulation.Emulators.Dynamixel;
using ProstheticController.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace ProstheticController.Tests.Service.Page;

public sealed class GripsOnThePageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_grip_is_made_and_tried_on_a_laptop_and_chosen_on_a_phone_and_the_servos_take_its_shape()
    {
        using var bridge = new BridgeEmulator(new EmulatorOptions(new EmulatedEmg(Wearers.Layout), Scratch["port"]));
        Restart(
            Scratch["own"],
            "--config",
            Repository.File("examples/five-finger-hand.jsonc"),
            "--source",
            "sim",
            "--output",
            $"bridge://{Scratch["port"]}"
        );

        // The simulated wearer goes on contracting, which must not close the hand meanwhile.
        Served.Client("set", "joints.hand.closing_gain=0").Succeeded();
        IPage laptop = await OpenAsync(Served.Link, 1280, 1000);
        await GoAsync(laptop, "Tune");
        await laptop.GetByLabel("Name of a new grip").FillAsync("Horns");
        await PressAsync(laptop, "Make a new grip");
        await Expect(laptop.GetByLabel("Grip", new() { Exact = true })).ToHaveValueAsync("horns");
        await PressAsync(laptop, "Open shape");
        foreach (string finger in (string[])["Middle", "Ring"])
        {
            ILocator number = laptop.GetByLabel("Grips").GetByRole(AriaRole.Spinbutton, new() { Name = finger });
            await number.FillAsync("0.8");
            await number.PressAsync("Enter");
            await Expect(laptop.GetByLabel("History")).ToContainTextAsync($"{finger.ToLowerInvariant()}: 0 → 0.8");
        }

        await laptop.GetByLabel("In the wearer's short list").CheckAsync();
        await ReviewAsync(laptop, "grips");
        await PressAsync(laptop, "Try it slowly on the limb");
        await Expect(laptop.GetByLabel("Cue")).ToContainTextAsync("shows the grip slowly");
        AwaitPulses(bridge, 1000, 1800, 1800, 1000);
        AwaitPulses(bridge, 1900, 1900, 1900, 1900);
        Eventually.Holds(() => (string?)Served.Status["exercise"]?["phase"] != "running");
        AwaitPulses(bridge, 1000, 1000, 1000, 1000);

        IPage phone = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", 390);
        Eventually.Holds(() => Served.Status["grips"]!["obstacle"] is null);
        await PressAsync(phone, "Horns");
        await Expect(phone.GetByRole(AriaRole.Button, new() { Name = "Horns", Pressed = true })).ToBeVisibleAsync();
        AwaitPulses(bridge, 1000, 1800, 1800, 1000);
        await ReviewAsync(phone, "grips");
        Assert.Equal(760, await phone.EvaluateAsync<int>("document.documentElement.scrollHeight"));
    }

    [Fact]
    public async Task The_wearer_of_a_whole_arm_locks_the_elbow_from_Home()
    {
        using var bus = new DynamixelEmulator(new EmulatorOptions(new EmulatedEmg(Wearers.Layout)));
        Restart(
            Scratch["own"],
            "--config",
            Repository.File("examples/bento-arm.jsonc"),
            "--source",
            "sim",
            "--output",
            bus.Output
        );
        IPage phone = await OpenAsync($"{Served.Address}?token={Served.WearerToken}", 390);
        await PressAsync(phone, "Lock elbow");
        await Expect(phone.GetByRole(AriaRole.Button, new() { Name = "Lock elbow", Pressed = true }))
            .ToBeVisibleAsync();
        Assert.Equal("""["elbow"]""", Served.Status["locked_joints"]!.ToJsonString());
        await GoAsync(phone, "Live");
        await phone.GetByLabel("Motion", new() { Exact = true }).ScrollIntoViewIfNeededAsync();
        await ReviewAsync(phone, "arm");
    }

    /// <summary>Of the fingers, from the index on.</summary>
    private static void AwaitPulses(BridgeEmulator bridge, params int[] pulsesUs) =>
        Eventually.Holds(
            () =>
                bridge
                    .Servos.Skip(1)
                    .Zip(pulsesUs)
                    .All(pair => Math.Abs(Math.Max((int)pair.First.Value, 1000) - pair.Second) <= 10),
            () => string.Join(", ", bridge.Servos)
        );
}
