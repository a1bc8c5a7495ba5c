using ProstheticController.Control;
using ProstheticController.Devices;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.GForce;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.GForce;

/// <summary>Making, losing and ending the connection.</summary>
public class LinkTests
{
    private static EmulatedEmg Wearer => new(Wearers.Layout);

    [Fact]
    public void Only_the_configured_armband_is_touched_and_it_is_left_idle()
    {
        using var room = new Room(Wearer);
        using (ISensor opened = room.Open(Wearers.Network))
        {
            Assert.Empty(room.News);
        }

        using (SensorTap tap = room.Tap(Wearers.Network))
        {
            tap.Take(16);
            Assert.False(room.BlueZ.IsScanning);
        }

        string[] story = ["connected", "sending 8 bits at 1000 Hz", "idle", "disconnected"];
        Assert.Equal(story.Select(news => $"{Room.Ours}: {news}"), room.News);
    }

    [Fact]
    public async Task Its_motor_is_stopped_on_connecting_after_each_buzz_and_by_safe_off()
    {
        using var room = new Room(Wearer);
        ISensor sensor = room.Open(Wearers.Network, "?buzz=on");
        using (new SensorTap(sensor, Wearers.Network))
        {
            Eventually.Holds(() => ((IBuzzer)sensor).IsReady);
            ((IBuzzer)sensor).Buzz(new(BuzzCause.Contact));
        }

        await room.Kind.StopMotorAsync(new($"gforce://{Room.Ours}"));
        Assert.Equal(
            ["off", "on", "off", "off"],
            room.News.Where(news => news.Contains("motor")).Select(news => news.Split(' ')[^1])
        );
    }

    [Fact]
    public void The_samples_are_the_same_through_a_socket_and_as_signals_on_the_bus()
    {
        float[] counts = [.. Enumerable.Range(0, 8 * 64).Select(at => (float)(at % 251))];
        foreach (bool hasSockets in (bool[])[true, false])
        {
            using var room = new Room(new EmulatedEmg(new(8, 1000), counts));
            if (!hasSockets)
            {
                room.BlueZ.RefuseSockets();
            }

            using SensorTap tap = room.Tap(Room.InCounts(1000));
            Assert.Equal(counts, tap.Take(64));
        }
    }

    [Fact]
    public void While_the_armband_is_away_the_neighbours_does_not_stand_in()
    {
        using var room = new Room(Wearer);
        room.Armband.IsInRange = false;
        using SensorTap tap = room.Tap(Wearers.Network);
        Eventually.Holds(() => room.BlueZ.IsScanning);
        room.Armband.IsInRange = true;

        tap.Take(16);
        Assert.DoesNotContain(room.News, news => news.StartsWith(Room.Theirs, StringComparison.Ordinal));
    }

    [Fact]
    public void An_armband_that_BlueZ_remembers_is_said_to_be_away_and_BlueZ_is_not_blamed()
    {
        using var room = new Room(Wearer) { Timing = Room.Patient with { Connect = TimeSpan.FromSeconds(1) } };
        using SensorTap tap = room.Tap(Wearers.Network);
        tap.Take(16);
        room.Armband.IsInRange = false;
        WaitForProblem(tap, "is off or out of range");
        room.Armband.IsInRange = true;
        Eventually.Holds(() => tap.Feed.Status.Problem is null);
    }

    [Theory]
    [InlineData("gForceUltra", "unknown")]
    [InlineData("gForce of mine", "OYWW1000")]
    public async Task An_Ultra_is_refused_by_its_name_or_its_model(string name, string model)
    {
        using var room = new Room(Wearer, new() { Name = name, Model = model });
        Finding[] offered = [.. room.Kind.Examine(null, null, null).Where(finding => finding.Address is not null)];
        Assert.Equal(model == "unknown" ? 1 : 2, offered.Length);

        using SensorTap tap = room.Tap(Wearers.Network);
        Assert.Contains("is a gForce Ultra, which has another protocol; use a gForcePro+", await RefusalOf(tap));
    }

    [Fact]
    public void At_half_its_rate_with_no_gap_in_its_counter_the_status_names_both_rates()
    {
        using var room = new Room(new(Wearers.Layout) { Speed = 0.5 })
        {
            Timing = Room.Patient with { Clock = TimeProvider.System },
        };
        using SensorTap tap = room.Tap(Wearers.Network);
        WaitForProblem(tap, "Hz where 1000 Hz is expected");
        Assert.Equal(0, tap.Feed.Status.LostFrames);
    }

    [Fact]
    public async Task An_armband_that_was_left_connected_is_taken_over()
    {
        using var room = new Room(Wearer);
        await using var abandoned = new BlueZLink(room.Bus.Address, Room.Patient.Connect);
        await abandoned.ConnectAsync(Room.Ours, default);
        using SensorTap tap = room.Tap(Wearers.Network);
        Assert.All(tap.Take(16), sample => Assert.True(float.IsFinite(sample)));
    }

    [Fact]
    public void Out_of_range_in_mid_movement_the_joints_stop_and_then_resume_without_a_jump()
    {
        using var room = new Room(Wearer);
        using var run = new LiveRun(Wearers.Network, room.Open(Wearers.Network), new VirtualHand());
        run.AssertRidesOutACut(() => room.Armband.IsInRange = false, () => room.Armband.IsInRange = true);
        Assert.Equal(2, run.Loop.SensorStatus.Connections);
    }

    [Fact]
    public void It_outlives_a_restart_of_BlueZ_and_reports_the_loss_of_the_bus()
    {
        using var room = new Room(Wearer) { Timing = Room.Patient with { Silence = TimeSpan.FromSeconds(1) } };
        using SensorTap tap = room.Tap(Wearers.Network);
        tap.Take(16);
        room.BlueZ.Dispose();
        WaitForProblem(tap, "BlueZ does not answer");
        room.StartBlueZAgain();
        Eventually.Holds(() => tap.Feed.Status.Problem is null);

        room.Bus.Dispose();
        WaitForProblem(tap, "D-Bus cannot be reached");
    }

    [Theory]
    [InlineData(1, "has gone silent")]
    [InlineData(8, "its packets arrive damaged")]
    public void A_link_that_brings_no_EMG_is_noticed_and_made_afresh(int losesEvery, string problem)
    {
        using var room = new Room(Wearer, new() { Mtu = 23, Loses = fragment => fragment % losesEvery == 0 })
        {
            Timing = Room.Patient with { Silence = TimeSpan.FromMilliseconds(300) },
        };
        using SensorTap tap = room.Tap(Wearers.Network);
        WaitForProblem(tap, problem);
        Eventually.Holds(() => tap.Feed.Status.Connections > 1);
        Assert.Equal(0, tap.Feed.Frames);
    }

    [Theory]
    [InlineData("?bits=12", 0x3F, "refuses to send 12 bits at 500 Hz; give bits=8")]
    [InlineData("", 0x3F, "refuses to send 8 bits at 500 Hz")]
    [InlineData("", 0x4F, "refuses to send raw EMG")]
    [InlineData("?acceleration=on", 0x4F, "leave out acceleration=on")]
    public async Task A_refused_setting_ends_the_run_with_its_remedy(string options, byte opcode, string words)
    {
        using var room = new Room(new(new(8, 500)), new() { Refuses = request => request[0] == opcode ? 0x02 : null });
        using SensorTap tap = room.Tap(Room.InCounts(500), options);
        Assert.Contains(words, await RefusalOf(tap));
        Assert.Equal($"{Room.Ours}: disconnected", room.News.Last());
    }

    [Fact]
    public void A_setting_that_merely_failed_is_tried_again()
    {
        int failures = 0;
        ArmbandQuirks quirks = new() { Refuses = request => request[0] == 0x3F && failures++ == 0 ? 0x03 : null };
        using var room = new Room(Wearer, quirks);
        using SensorTap tap = room.Tap(Wearers.Network);
        tap.Take(16);
        Assert.Equal(2, room.News.Count(news => news == $"{Room.Ours}: connected"));
    }

    [Theory]
    [InlineData(10, 1000, "has 8 channels at 1000 Hz, but the profile is for 10 channels at 1000 Hz")]
    [InlineData(8, 2000, "has 8 channels at 1000 Hz, but the profile is for 8 channels at 2000 Hz")]
    public async Task A_profile_for_another_sensor_is_refused_before_connecting(int channels, int rateHz, string words)
    {
        using var room = new Room(Wearer);
        using SensorTap tap = room.Tap(Room.InCounts(rateHz, channels: channels));
        Assert.Contains(words, await RefusalOf(tap));
        Assert.Empty(room.News);
    }

    private static void WaitForProblem(SensorTap tap, string words) =>
        Eventually.Holds(() => tap.Feed.Status.Problem?.Contains(words) == true, () => $"{tap.Feed.Status}");

    private static async Task<string> RefusalOf(SensorTap tap) =>
        (await Assert.ThrowsAsync<InputException>(() => tap.Streaming.WaitAsync(TimeSpan.FromMinutes(1)))).Message;
}
