using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Gpio;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Board;

public class SitePanelTests
{
    [Theory]
    [InlineData(0, "None")]
    [InlineData(0.2, "SwitchJoint")]
    [InlineData(2, "None")]
    [InlineData(3.5, "FallBack")]
    [InlineData(9, "None")]
    public void Only_a_tap_switches_and_only_a_deliberate_hold_falls_back(double seconds, string order)
    {
        var button = new SwitchButton();
        button.Sample(pressed: true, TimeSpan.Zero);
        button.Sample(pressed: true, TimeSpan.FromSeconds(seconds));
        Assert.Equal(order == "FallBack", button.DarkensLed);
        Assert.Equal(ButtonOrder.None, button.Sample(pressed: false, TimeSpan.FromSeconds(seconds + 0.02)));
        Assert.Equal(order, $"{button.Sample(pressed: false, TimeSpan.FromSeconds(seconds + 0.1))}");
        Assert.Equal(ButtonOrder.None, button.Sample(pressed: false, TimeSpan.FromSeconds(seconds + 0.2)));
    }

    [Fact]
    public void A_pin_that_could_not_be_read_gives_no_order()
    {
        var button = new SwitchButton();
        bool?[] samples = [true, null, true, false, false];
        Assert.All(samples.Index(), each =>
            Assert.Equal(ButtonOrder.None, button.Sample(each.Item, TimeSpan.FromMilliseconds(100 * each.Index)))
        );
    }

    /// <summary>A character is 100 ms: lit, dark, or a space where the LED shows the state as usual.</summary>
    [Fact]
    public void The_LED_flashes_the_joint_and_a_change_of_scheme_but_a_stop_comes_first()
    {
        using var bench = new Bench(SiteProfiles.Pair);
        var flashes = new LedFlashes();
        string After(Action act)
        {
            bench.Seen.Clear();
            act();
            bench.Play(Wearers.Perform(("rest", 0.3)));
            bench.Seen.ForEach((Snapshot snapshot) => flashes.Observe(snapshot, bench.Now));
            bool? IsLit(int at) => flashes.IsLit(bench.Now + TimeSpan.FromMilliseconds(50 + (100 * at)));
            return string.Concat(
                    Enumerable
                        .Range(0, 40)
                        .Select(at =>
                            IsLit(at) switch
                            {
                                null => ' ',
                                true => '#',
                                _ => '.',
                            }
                        )
                )
                .TrimEnd();
        }

        Assert.Equal("", After(() => { }));
        Assert.Equal("....#..#....", After(bench.Loop.SwitchJoint));
        Assert.Equal("....#..#..#....", After(bench.Loop.SwitchJoint));
        Assert.Equal("", After(bench.Loop.Stop));
        Assert.Equal("....##########..##########....", After(() => bench.Loop.Use(Wearers.Covariance, new())));
        Assert.Equal("....##########....", After(() => bench.Loop.Use(SiteProfiles.Pair, new())));
    }

    [SkippableFact]
    public void The_switch_button_changes_the_joint_of_the_real_program()
    {
        using var board = new EmulatedBoard();
        ProfileFile.Save(SiteProfiles.Pair, board.Files["sites.profile"]);
        board.Drive(23, "1");
        using Child run = board.Start(
            "run",
            """{"gpio": {"switch_pin": 23}, "tuning": {"two_site": {"switching": "button"}}}""",
            "--profile",
            board.Files["sites.profile"]
        );
        run.WaitFor("state   active");
        board.Hold(23, 0, seconds: 0.25);
        board.Drive(23, "1");
        run.WaitFor("switch  button: now the wrist");
    }
}
