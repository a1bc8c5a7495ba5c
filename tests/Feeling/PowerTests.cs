using ProstheticController.Control.Configuration;
using ProstheticController.Devices.Gpio;
using ProstheticController.Devices.Power;
using ProstheticController.Safety;
using ProstheticController.Service.Power;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Feeling;

public class PowerTests
{
    private static readonly PowerWiring Wired = PowerWiring.Read(Settings.Parse("{}", "power"));

    private TimeSpan _now;

    [Fact]
    public void The_board_s_battery_is_found_among_a_mouse_a_charger_and_damaged_entries()
    {
        using var sys = new Scratch();
        using var gauge = new PowerGauge(Wired, sys.Folder);
        Assert.Equal(default, gauge.Read());
        foreach (
            string entry in (string[])
                [
                    "power_supply/mouse/type=Battery",
                    "power_supply/mouse/scope=Device",
                    "power_supply/mouse/capacity=99",
                    "power_supply/ac/type=Mains",
                    "power_supply/odd/type=Battery",
                    "power_supply/odd/capacity=n/a",
                    "power_supply/battery/type=Battery",
                    "power_supply/battery/capacity=41",
                    "hwmon/hwmon0/name=cpu_thermal",
                    "hwmon/hwmon1/name=rpi_volt",
                    "hwmon/hwmon1/in0_lcrit_alarm=1",
                ]
        )
        {
            sys.Write(entry.Split('=')[0], $"{entry.Split('=')[1]}\n");
        }

        Assert.Equal(new(41, IsUnderVoltage: true), gauge.Read());
    }

    [Theory]
    [InlineData(false, 60)]
    [InlineData(true, 300)]
    public void An_empty_battery_ends_the_controller_only_after_the_wearer_has_been_told_and_later_if_they_hold_something(
        bool holds,
        int noticeS
    )
    {
        var watch = new PowerWatch(Wired);
        Assert.False(Lasts(watch, new(6), holds, seconds: 6));
        Assert.Contains("put down what you hold", watch.View!.Warning);
        Assert.False(Lasts(watch, new(6), holds, noticeS - 1));
        Assert.InRange(watch.Warnings, 3, 16);
        Assert.True(Lasts(watch, new(6), holds, seconds: 2));
    }

    [Fact]
    public void A_dip_a_charger_a_lost_gauge_or_a_board_without_the_section_ends_nothing()
    {
        var watch = new PowerWatch(Wired);
        Assert.False(Lasts(watch, new(0), false, seconds: 3) || Lasts(watch, new(50), false, seconds: 100));
        Assert.Equal((0, null), (watch.Warnings, watch.View!.Warning));
        Assert.False(
            Lasts(watch, new(2, IsCharging: true), false, 400) || Lasts(watch, new(null, Problem: "gone"), false, 400)
        );
        Assert.Equal("gone", watch.View!.Warning);
        Assert.False(Lasts(new(PowerWiring.Read(null)), new(2), false, 400));
    }

    [Theory]
    [InlineData(20, false, "at 20 %; charge it")]
    [InlineData(80, true, "has dipped")]
    public void A_low_battery_or_a_dip_is_told_once_in_ten_minutes(int percent, bool dips, string words)
    {
        var watch = new PowerWatch(Wired);
        Assert.False(Lasts(watch, new(percent, IsUnderVoltage: dips), false, seconds: 590));
        Assert.Contains(words, watch.View!.Warning);
        Assert.Equal(1, watch.Warnings);
    }

    [Theory]
    [InlineData(50, 0)]
    [InlineData(15, 2)]
    [InlineData(5, 10)]
    public void The_LED_blinks_three_times_for_a_low_battery_and_far_more_often_for_an_empty_one(
        int percent,
        int inHalfAMinute
    )
    {
        var watch = new PowerWatch(Wired);
        Lasts(watch, new(percent), false, seconds: 6);
        bool?[] lit =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(tenth =>
                    Panel.IsLitForBattery(
                        ControlState.Active,
                        TimeSpan.FromMilliseconds(100 * tenth),
                        watch.BlinksEvery
                    )
                ),
        ];
        Assert.Equal(3 * inHalfAMinute, lit.Zip(lit[1..]).Count(pair => pair is (false, true)));
    }

    private bool Lasts(PowerWatch watch, PowerReading reading, bool holds, int seconds) =>
        Enumerable.Range(0, seconds).Any(_ => watch.Take(reading, holds, _now += TimeSpan.FromSeconds(1)));
}
