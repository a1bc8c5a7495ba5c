using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Trigno;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Trigno;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Trigno;

public class TrignoSensorTests
{
    private static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan Forever = TimeSpan.FromHours(1);
    private static readonly BaseStation Station = new(Slots: [2, 5, 9], RateHz: 1000);

    [Theory]
    [InlineData(false, "", new float[] { 2, 5, 9 })]
    [InlineData(false, "?sensors=9,2", new float[] { 9, 2 })]
    [InlineData(true, "", new float[] { 2, 5, 9 })]
    [InlineData(true, "?sensors=5", new float[] { 5 })]
    public void Each_sensor_is_found_in_its_column_on_new_and_old_servers(bool isOld, string query, float[] slots)
    {
        using TrignoEmulator server = Serve(Station with { IsOld = isOld });
        using SensorTap tap = Tap(server, query, slots.Length);
        Assert.All(tap.Take(50).Chunk(slots.Length), frame => Assert.Equal(slots, frame));
    }

    [Fact]
    public void Volts_become_the_profiles_unit()
    {
        using TrignoEmulator server = Serve(Station);
        using var tap = new SensorTap(Sensor(server), ProfileFor(3) with { Unit = Unit.Millivolt });
        Assert.Equal([2000, 5000, 9000], tap.Take(1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_sensor_reports_its_own_acceleration(bool isOld)
    {
        using TrignoEmulator server = Serve(Station with { IsOld = isOld });
        using SensorTap tap = Tap(server, "?sensors=9,2&acceleration=on", channels: 2);
        Eventually.Holds(() => tap.Feed.Status.Acceleration.Count > 0);
        Assert.Equal(
            [(0.156, 0, 0.988), (0.035, 0, 0.999)],
            tap.Feed.Status.Acceleration.Select(g => (Math.Round(g.X, 3), g.Y, Math.Round(g.Z, 3)))
        );
    }

    [Fact]
    public void A_server_that_knows_no_question_is_taken_to_match_the_profile()
    {
        using TrignoEmulator server = Serve(
            new BaseStation([1, 2, 3], 1000)
            {
                Settings = new(IsCompatible: false),
                Quirk = command => command == "START" ? null : "INVALID COMMAND",
            }
        );
        using SensorTap tap = Tap(server, channels: 2);
        Assert.Equal([1, 2], tap.Take(1));
    }

    [Fact]
    public void Remarks_that_were_not_asked_for_are_not_taken_for_answers()
    {
        using TrignoEmulator server = Serve(
            Station with
            {
                Quirk = command =>
                    command.EndsWith('?')
                        ? $"SENSOR 7 PAIR COMPLETE\r\n\r\nSTOPPED\r\n\r\n{(command == "MASTER?" ? "YES" : Station.Settings.Answer(command) ?? Station.Answer(command))}"
                        : null,
            }
        );
        using SensorTap tap = Tap(server);
        Assert.Equal([2, 5, 9], tap.Take(1));
    }

    [Fact]
    public void A_sensor_with_two_heads_gives_two_channels()
    {
        using TrignoEmulator server = Serve(Answering("SENSOR 5 EMGCHANNELCOUNT?", "2"));
        using SensorTap tap = Tap(server, "?sensors=5", channels: 2);
        Assert.Equal([5, 9], tap.Take(1));
    }

    [Theory]
    [InlineData("", 8, 1000, "has 3 channels at 1000 Hz, but the profile is for 8 channels at 1000 Hz")]
    [InlineData("", 3, 1925.926, "has 3 channels at 1925.926 Hz, but the profile is for 3 channels at 1000 Hz")]
    [InlineData("?sensors=2-4", 3, 1000, "sensor 3 is not paired")]
    public async Task A_wrong_set_up_ends_the_run(string query, int channels, double rateHz, string cause)
    {
        using TrignoEmulator server = Serve(Station with { RateHz = rateHz });
        using SensorTap tap = Tap(server, query, channels);
        var refusal = await Assert.ThrowsAsync<InputException>(() => tap.Streaming.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Contains(cause, refusal.Message);
    }

    [Theory]
    [InlineData("START", "CANNOT COMPLETE", "close any other program")]
    [InlineData("SENSOR 5 ACTIVE?", "NO", "sensor 5 is not active")]
    [InlineData("SENSOR 5 STARTINDEX?", "17", "sensor 5 has columns that do not fit")]
    [InlineData("BACKWARDS COMPATIBILITY OFF", "CANNOT COMPLETE", "is busy")]
    public void A_server_that_is_not_ready_is_waited_for(string command, string answer, string problem)
    {
        using TrignoEmulator server = Serve(Answering(command, answer));
        using SensorTap tap = Tap(server, "?sensors=2,5,9");
        AwaitProblem(tap, problem);
        Assert.Equal(0, tap.Feed.Frames);
    }

    [Fact]
    public void First_data_has_its_own_time_out()
    {
        using TrignoEmulator server = Serve(Station);
        server.Fault = TrignoFault.Frozen;
        using var tap = new SensorTap(Sensor(server, patience: new(Brief, Streaming: Forever)), ProfileFor(3));
        AwaitProblem(tap, "start trigger");
    }

    [Theory]
    [InlineData("Frozen", "fell silent")]
    [InlineData("Stopped", "stopped the stream")]
    [InlineData("Disconnected", "connection was lost")]
    [InlineData("Zeros", "only zeros come from every sensor")]
    public void A_fault_in_mid_stream_is_explained_until_it_has_passed(string fault, string problem)
    {
        using TrignoEmulator server = Serve(Station);
        using var tap = new SensorTap(Sensor(server, patience: new(FirstData: Forever, Brief)), ProfileFor(3));
        tap.Take(1);
        server.Fault = Enum.Parse<TrignoFault>(fault);
        AwaitProblem(tap, problem);
        server.Fault = TrignoFault.None;
        Eventually.Holds(() => tap.Feed.Status is { Problem: null, Connections: > 1 });
    }

    [Fact]
    public void A_spare_sensor_does_not_take_the_place_of_one_that_ran_flat()
    {
        string off = "SENSOR 9 ACTIVE?";
        using TrignoEmulator server = Serve(Station with { Quirk = command => command == off ? "NO" : null });
        using SensorTap tap = Tap(server, channels: 2);
        Assert.Equal([2, 5], tap.Take(1));
        off = "SENSOR 2 ACTIVE?";
        server.Fault = TrignoFault.Stopped;
        AwaitProblem(tap, "sensor 2 is not active");
    }

    [Fact]
    public void Rows_at_another_rate_than_was_claimed_are_withheld()
    {
        using var server = new TrignoEmulator(new(new EmulatedEmg(new(3, 1000), [2, 5, 9]) { Speed = 2 }), Station);
        using var tap = new SensorTap(Sensor(server, time: TimeProvider.System), ProfileFor(3));
        AwaitProblem(tap, "where 1000 Hz is expected");
        Assert.All(tap.Take((int)tap.Feed.Frames + 1)[^3..], sample => Assert.Equal(float.NaN, sample));
    }

    [Theory]
    [InlineData(true, true, false, false)]
    [InlineData(true, false, true, false)]
    [InlineData(false, false, false, true)]
    [InlineData(false, true, true, true)]
    public void A_2000_Hz_profile_runs_however_the_utility_was_set_and_counts_and_leaves_it_as_it_was(
        bool isCompatible,
        bool upsamples,
        bool countsFromZero,
        bool isBigEndian
    )
    {
        ConcurrentQueue<string> log = [];
        UtilitySettings found = new(isCompatible, upsamples, isBigEndian);
        BaseStation station = new([2, 5, 9], RateHz: 1925.926) { Settings = found, CountsFromZero = countsFromZero };
        using var server = new TrignoEmulator(new(new EmulatedEmg(new(3, 2000), [2, 5, 9]), Log: log.Enqueue), station);
        using (var tap = new SensorTap(Sensor(server), ProfileFor(3) with { Layout = new(3, 2000) }))
        {
            Assert.Equal([2, 5, 9], tap.Take(1));

            // What is found after a lost connection is our own doing.
            server.Fault = TrignoFault.Disconnected;
            AwaitProblem(tap, "connection was lost");
            server.Fault = TrignoFault.None;
            Eventually.Holds(() => tap.Feed.Status is { Problem: null, Connections: > 1 });
        }

        Assert.Equal(["streaming 3 channels at 2000 Hz"], log.Where(line => line.Contains("streaming")).Distinct());
        Assert.Equal(found, server.Settings);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void With_the_first_slot_empty_the_data_or_the_slots_tell_how_columns_are_counted(bool countsFromZero)
    {
        using TrignoEmulator server = Serve(
            new([2, 3, 4], 1000) { KeepsColumnsOfSlots = true, CountsFromZero = countsFromZero }
        );
        using SensorTap tap = Tap(server, "?sensors=3", channels: 1);
        Assert.Equal([3], tap.Take(1));
    }

    [Theory]
    [InlineData("deg/s", "'deg/s'")]
    [InlineData(null, "nothing that is known")]
    public async Task Nothing_but_acceleration_is_taken_for_it(string? unit, string words)
    {
        using TrignoEmulator server = Serve(Station with { AuxiliaryUnit = unit });
        using SensorTap tap = Tap(server, "?acceleration=on");
        var refusal = await Assert.ThrowsAsync<InputException>(() => tap.Streaming.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Contains($"sensor 2 sends {words}", refusal.Message);
    }

    [Fact]
    public void Another_programs_stream_is_left_running()
    {
        using TrignoEmulator server = Serve(Station);
        using SensorTap theirs = Tap(server);
        theirs.Take(1);
        using (SensorTap ours = Tap(server))
        {
            AwaitProblem(ours, "controlled by another program");
        }

        theirs.Take((int)theirs.Feed.Frames + 200);
        Assert.Equal(1, theirs.Feed.Status.Connections);
    }

    [Fact]
    public void The_server_is_left_stopped()
    {
        ConcurrentQueue<string> log = [];
        using var server = new TrignoEmulator(new(new EmulatedEmg(Wearers.Layout), Log: log.Enqueue));
        using (SensorTap tap = Tap(server, channels: 8))
        {
            tap.Take(1);
        }

        Eventually.Holds(() => log.Contains("stopped by the client"), () => string.Join('\n', log));
    }

    [Theory]
    [InlineData("Disconnected", Hazard.StaleData)]
    [InlineData("Zeros", Hazard.FlatStream)]
    public void The_limb_holds_through_a_cut_and_then_carries_on(string fault, Hazard hazard)
    {
        using var server = new TrignoEmulator(new(new EmulatedEmg(Wearers.Layout, Wearers.Labels)));
        using var run = new LiveRun(Wearers.Covariance, new Config { Source = server.Source });
        run.AssertRidesOutACut(
            cut: () => server.Fault = Enum.Parse<TrignoFault>(fault),
            restore: () =>
            {
                run.WaitFor(command => command.Hazard == hazard);
                server.Fault = TrignoFault.None;
            }
        );
    }

    [SkippableFact]
    public void A_real_recording_gives_exactly_the_decisions_of_replay()
    {
        Profile profile = Fitter.Fit(TrialList.Read(Repository.Data("3dc/p1/train.csv")), new FitOptions());
        TrialList test = TrialList.Read(Repository.Data("3dc/p1/test.csv"));
        float[] frames = [.. test.Trials.DistinctBy(trial => trial.Label).SelectMany(trial => trial.Frames)];

        using var server = new TrignoEmulator(new(new EmulatedEmg(profile.Layout, frames) { Speed = 30 }));
        float[] received;
        using (var tap = new SensorTap(Sensor(server, "?sensors=1-10"), profile))
        {
            received = tap.Take(frames.Length / profile.Layout.Channels);
        }

        Decision[] decisions = Decide(received);
        Assert.Equal(Decide(frames), decisions);
        Assert.Equal(11, decisions.DistinctBy(decision => decision.LabelIn(profile)).Count());

        Decision[] Decide(float[] signal) =>
            [.. Wearers.Replay(profile, signal).Select(decision => decision with { DecodeTime = default })];
    }

    /// <summary>Each sensor sends the number of its slot.</summary>
    private static TrignoEmulator Serve(BaseStation station) =>
        new(new(new EmulatedEmg(new(3, station.RateHz), [.. station.Slots.Select(slot => (float)slot)])), station);

    private static BaseStation Answering(string command, string answer) =>
        Station with
        {
            Quirk = heard => heard == command ? answer : null,
        };

    /// <summary>Unless told otherwise, it never times out or judges the rate, so that a busy machine changes nothing.</summary>
    private static TrignoSensor Sensor(
        TrignoEmulator server,
        string query = "",
        Patience? patience = null,
        TimeProvider? time = null
    ) =>
        new(
            TrignoAddress.From(new Address(server.Source + query)),
            patience ?? new Patience(Forever, Forever),
            time ?? new FakeTimeProvider()
        );

    private static Profile ProfileFor(int channels) =>
        Wearers.Network with
        {
            Layout = new(channels, 1000),
            Unit = null,
        };

    private static SensorTap Tap(TrignoEmulator server, string query = "", int channels = 3) =>
        new(Sensor(server, query), ProfileFor(channels));

    private static void AwaitProblem(SensorTap tap, string words) =>
        Eventually.Holds(() => tap.Feed.Status.Problem?.Contains(words) == true, () => $"{tap.Feed.Status}");
}
