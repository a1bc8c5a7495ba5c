using System.Numerics;
using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.GForce;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.GForce;

/// <summary>What reaches the feed, from the driver over D-Bus.</summary>
public class StreamTests
{
    /// <summary>Of 8-bit counts, with a prime period so that a slipped frame or packet shows.</summary>
    private static readonly float[] Ramp = [.. Enumerable.Range(0, 8 * 251).Select(i => (float)(i % 251))];

    [Theory]
    [InlineData(1000, "", 120, "8 bits at 1000 Hz", 1)]
    [InlineData(500, "", 120, "12 bits at 500 Hz", 1)]
    [InlineData(500, "?bits=8", 120, "8 bits at 500 Hz", 1)]
    [InlineData(500, "", 2000, "12 bits at 500 Hz", 16)]
    [InlineData(500, "?bits=8", 2000, "8 bits at 500 Hz", 16)]
    [InlineData(500, "?bits=12", 0, "12 bits at 500 Hz", 1)]
    public void Either_mode_gives_the_counts_that_the_profile_was_fitted_on_and_in_doubt_the_smaller(
        int rateHz,
        string options,
        float offset,
        string mode,
        int gain
    )
    {
        using var room = new Room(Playing(Ramp, rateHz));
        using SensorTap tap = room.Tap(Room.InCounts(rateHz, offset), options);
        Assert.Equal(Ramp.Select(count => gain * count), tap.Take(251));
        Assert.Contains($"{Room.Ours}: sending {mode}", room.News);
    }

    [Fact]
    public void The_12_bit_mode_keeps_its_finer_steps()
    {
        float[] fine = [.. Ramp.Select(count => 1900 + count)];
        using var room = new Room(Playing(fine, 500));
        using SensorTap tap = room.Tap(Room.InCounts(500, offset: 2000));
        Assert.Equal(fine, tap.Take(251));
    }

    [Theory]
    [InlineData("", 0.814)]
    [InlineData("?bits=8", 0.814)]
    [InlineData("?microvolts=16.4", 1.64)]
    public void A_profile_with_a_unit_gets_that_unit(string options, double millivoltsPer100Counts)
    {
        using var room = new Room(Playing(Ramp, 500));
        using SensorTap tap = room.Tap(Room.InCounts(500, offset: 2000) with { Unit = Unit.Millivolt }, options);
        float[] samples = tap.Take(16);
        Assert.Equal(millivoltsPer100Counts, samples[100] - samples[0], 0.001);
    }

    [Fact]
    public void Lost_packets_keep_their_place_even_where_the_counter_wraps()
    {
        using var room = new Room(Playing(Ramp, 1000), new() { Loses = packet => packet is 3 or 255 or 256 });
        using SensorTap tap = room.Tap(Room.InCounts(1000));
        Assert.Equal(RampWithout(packets: 260, 3, 255, 256), tap.Take(260 * 16));
        Assert.Equal(3 * 16, tap.Feed.Status.LostFrames);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_missing_first_middle_or_last_fragment_loses_just_its_packet(bool hasCounter)
    {
        ArmbandQuirks quirks = new()
        {
            Mtu = 23,
            Loses = fragment => Math.DivRem(fragment, 8) is (1, 0) or (3, 4) or (5, 7),
            Refuses = request => request[0] == 0x26 && !hasCounter ? 0x01 : null,
        };
        using var room = new Room(Playing(Ramp, 1000), quirks);
        using SensorTap tap = room.Tap(Room.InCounts(1000));
        Assert.Equal(RampWithout(packets: 8, 1, 3, 5), tap.Take(8 * 16));
    }

    [Fact]
    public void An_armband_that_never_answers_about_its_counter_or_battery_still_streams()
    {
        using var room = new Room(Playing(Ramp, 1000), new() { Ignores = request => request[0] is 0x26 or 0x08 })
        {
            Timing = Room.Patient with { Reply = TimeSpan.FromSeconds(1) },
        };
        using SensorTap tap = room.Tap(Room.InCounts(1000));
        Assert.Equal(Ramp, tap.Take(251));
        Assert.Null(tap.Feed.Status.BatteryPercent);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Without_12_bits_it_falls_back_on_8_at_the_same_rate(bool admitsIt)
    {
        ArmbandQuirks quirks = admitsIt
            ? new() { Refuses = request => request is [0x3F, .., 12] ? 0x02 : null }
            : new() { IsStuckAt8Bits = true };
        using var room = new Room(Playing(Ramp, 500), quirks);
        using SensorTap tap = room.Tap(Room.InCounts(500, offset: 2000));
        Assert.Equal(Ramp.Select(count => 16 * count), tap.Take(251));
        Assert.Contains($"{Room.Ours}: sending 8 bits at 500 Hz", room.News);
    }

    [Fact]
    public void The_battery_is_polled_and_acceleration_comes_between_the_samples()
    {
        using var room = new Room(Playing(Ramp, 1000))
        {
            Timing = Room.Patient with { BatteryPeriod = TimeSpan.FromMilliseconds(10) },
        };
        using SensorTap tap = room.Tap(Room.InCounts(1000), "?acceleration=on");
        Eventually.Holds(() => tap.Feed.Status is { BatteryPercent: 85, Acceleration: [_] });
        room.Armband.BatteryPercent = 12;
        Eventually.Holds(() => tap.Feed.Status.BatteryPercent == 12);

        Assert.Equal([new Vector3(-0.25f, 0, 0.96875f)], tap.Feed.Status.Acceleration);
        Assert.Equal(RampWithout(packets: 50), tap.Take(50 * 16));
    }

    [SkippableFact]
    public void Real_recordings_give_the_same_decisions_as_replay_in_either_mode()
    {
        Profile profile = Fitter.Fit(TrialList.Read(Repository.Data("gforce/p1/train.csv")), new FitOptions());
        float[] recording =
        [
            .. TrialList.Read(Repository.Data("gforce/p1/test.csv")).Trials.SelectMany(trial => trial.Frames),
        ];
        Decision[] replayed = Decide(recording);
        Assert.Equal(profile.Labels.Length, replayed.Select(each => each.LabelIn(profile)).Distinct().Count());

        foreach (string options in (string[])["", "?bits=8"])
        {
            using var room = new Room(new EmulatedEmg(profile.Layout, recording) { Speed = 60 });
            using SensorTap tap = room.Tap(profile, options);
            Assert.Equal(replayed, Decide(tap.Take(recording.Length / 8)));
        }

        Decision[] Decide(float[] frames) =>
            [.. Wearers.Replay(profile, frames).Select(decision => decision with { DecodeTime = default })];
    }

    private static EmulatedEmg Playing(float[] frames, int rateHz) => new(new(8, rateHz), frames) { Speed = 10 };

    private static IEnumerable<float> RampWithout(int packets, params int[] lost) =>
        Enumerable.Range(0, packets * 128).Select(i => lost.Contains(i / 128) ? float.NaN : i % 251);
}
