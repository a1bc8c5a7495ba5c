using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Records;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class BlackBoxTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Bench _bench = new(Wearers.Covariance);
    private readonly SimulatedWearer _wearer = new(Wearers.Layout, seed: 7);
    private readonly StateFolder _folder;
    private BlackBox _box;
    private int _taken;
    private (int Settled, int Same) _tally;

    public BlackBoxTests()
    {
        _folder = StateFolder.Open(new Config { StatePath = _scratch.Folder }, _ => { });
        _box = new BlackBox(_folder, 200 << 20, _bench.Time);
    }

    public void Dispose()
    {
        _bench.Dispose();
        _folder.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task Its_replay_makes_the_decisions_that_were_made_through_tuning_faults_and_stops()
    {
        _bench.Loop.Tuning = Wearers.Tuned(
            """{"joints": {"wrist": {"gain": 0.2}}, "motions": {"pinch_grip": "pronation"}}"""
        );
        Do(
            ("rest", 1),
            ("wrist_flexion", 1),
            ("rest", 6.013),
            ("hand_close", 3),
            ("rest", 3),
            ("hand_open", 1),
            ("pinch_grip", 1),
            ("rest", 1)
        );
        _bench.Loop.Tuning = Wearers.Tuned("""{"rejection": 0.9, "joints": {"hand": {"gain": 0.3}}}""");
        Do(("hand_close", 1));
        _bench.Wait(TimeSpan.FromSeconds(1));
        Do(("hand_close", 1), ("rest", 2), ("wrist_extension", 1));
        _bench.Loop.Stop();
        Do(("hand_open", 2));
        _bench.Loop.Arm();
        _wearer.Break(2, ElectrodeFault.LostSamples);
        Do(("rest", 2), ("hand_open", 2), ("rest", 1), ("wrist_flexion", 11));

        string path = _box.PathOf((await _box.SaveNowAsync("a test")).Name);
        Decision[] replayed = Replayed(path, "{}");
        Assert.Equal(_tally.Settled, _tally.Same);
        Assert.InRange(replayed[^1].TimeS, 31.9, 32);
        (Decision Made, Decision Again)[] pairs =
        [
            .. _bench
                .Decisions.TakeLast(replayed.Length)
                .Zip(replayed)
                .Where(pair => pair.Second.TimeS > RecordedCourse.SettleS),
        ];
        Assert.Equal(Enum.GetValues<ControlState>(), pairs.Select(pair => pair.Made.Command.State).Distinct().Order());
        Assert.All(pairs, pair =>
        {
            Assert.Equal(
                (pair.Made.Command.State, pair.Made.Verdict?.Label, pair.Made.Motion, pair.Made.Faults),
                (pair.Again.Command.State, pair.Again.Verdict?.Label, pair.Again.Motion, pair.Again.Faults)
            );
            Assert.All(Enumerable.Range(0, 4), joint =>
                Assert.Equal(pair.Made.Command.Velocities[joint], pair.Again.Command.Velocities[joint], 1e-3)
            );
        });

        // The decisions are in the file too, and other tuning can be tried.
        Assert.Equal(
            pairs.Min(pair => pair.Made.Command.Velocities[Limb.Hand]),
            Samples.Read(path, new() { Channels = "made:velocity:hand" }).Emg.Min(),
            1e-5
        );
        Replayed(path, """{"joints": {"hand": {"gain": 0.6}}}""");
        Assert.InRange(_tally.Same, 1, _tally.Settled - 20);
        Assert.DoesNotContain(Replayed(path, """{"motions": {"hand_open": "rest"}}"""), decision =>
            decision.Command.Velocities[Limb.Hand] < 0
        );
        Assert.Equal(
            [8 + 14, 1],
            Child.SciPy(
                $"import mne\nraw = mne.io.read_raw_bdf('{path}', verbose='ERROR')\nprint(len(raw.ch_names), list(raw.annotations.description).count('state: stopped'))"
            )
        );
    }

    [Fact]
    public async Task Its_replay_has_the_joints_of_the_limb_and_the_gain_of_each_way_for_as_long_as_that_was_set()
    {
        _bench.Loop.Tuning = Wearers
            .Tuned("""{"joints": {"hand": {"gain": 0.3, "closing_gain": 0.1, "opening_threshold": 0.4}}}""")
            .OnLimb(Limb.Hand);
        Do(
            ("rest", 3),
            ("wrist_flexion", 1),
            ("rest", 1),
            ("hand_close", 1),
            ("rest", 1),
            ("hand_open", 1),
            ("rest", 1)
        );
        _bench.Loop.Tuning = Wearers.Tuned("""{"joints": {"hand": {"gain": 0.3}}}""").OnLimb(Limb.Hand);
        Do(("hand_close", 1));

        Decision[] replayed = Replayed(_box.PathOf((await _box.SaveNowAsync("a test")).Name), "{}");
        Assert.Equal(_tally.Settled, _tally.Same);
        Assert.Contains(replayed, each => each.LabelIn(Wearers.Covariance) == "wrist_flexion");
        Assert.InRange(replayed.Max(each => each.Command.Velocities[Limb.Hand]), 0.15, 0.301);
    }

    [Fact]
    public async Task Its_replay_locks_and_unlocks_the_hand_as_it_was_ordered_even_while_stopped()
    {
        void Order(bool locked, params (string, double)[] script)
        {
            _bench.Loop.SetHandLock(locked);
            Do(script);
        }

        _bench.Loop.Tuning = Wearers.Tuned("""{"joints": {"hand": {"gain": 0.1}}}""");
        Do(("rest", 3), ("hand_close", 1.013));
        Order(true, ("hand_close", 0.5), ("hand_open", 1));
        Order(false, ("hand_open", 0.5));
        Order(true, ("rest", 0.5));
        _bench.Loop.Stop();
        Order(true, ("rest", 0.5));
        _bench.Loop.Arm();
        Do(("rest", 1), ("hand_open", 1));
        _bench.Loop.Stop();
        Do(("rest", 0.5));
        _bench.Loop.Arm();
        Do(("rest", 1), ("hand_open", 1));
        _bench.Wait(TimeSpan.FromSeconds(1));
        Order(true, ("rest", 1), ("hand_close", 1));

        Decision[] replayed = Replayed(_box.PathOf((await _box.SaveNowAsync("a test")).Name), "{}");
        Assert.Equal(_tally.Settled, _tally.Same);
        Assert.Equal(
            _bench.Decisions.TakeLast(replayed.Length).Select(each => each.HandLocked),
            replayed.Select(each => each.HandLocked)
        );
        Assert.Equal(5, replayed.Zip(replayed[1..]).Count(pair => pair.First.HandLocked != pair.Second.HandLocked));
    }

    [Fact]
    public async Task A_fault_or_a_stop_saves_it_but_faults_that_keep_coming_share_a_file_and_shutting_down_saves_none()
    {
        Do(("rest", 2));
        for (int cut = 0; cut < 5; cut++)
        {
            _bench.Wait(TimeSpan.FromSeconds(0.2));
            Do(("rest", 1));
        }

        Do(("rest", 20));
        _bench.Loop.Stop();
        Do(("rest", 1));
        _bench.Loop.Arm();
        Do(("rest", 1));
        _box.Take(
            new Moment(
                _bench.Seen[^1] with
                {
                    Command = new Watchdog(_bench.Latest).Stop(),
                    Samples = new(_bench.Loop.Feed.Frames, 32, default),
                },
                null,
                null
            )
        );
        await _box.FinishAsync(null);
        Assert.Equal(["stop", "fault", "fault"], _box.Saved().Select(box => box.Cause));
    }

    [Fact]
    public async Task A_fault_that_waits_to_share_a_file_is_saved_at_shutdown_with_the_hold_that_it_caused()
    {
        Do(("rest", 2));
        _bench.Wait(TimeSpan.FromSeconds(0.2));
        Do(("rest", 2));
        _bench.Wait(TimeSpan.FromSeconds(0.2));
        _bench.Loop.Stop();
        _bench.Poll();
        Do();
        await _box.FinishAsync(null);

        Assert.Equal(["fault", "fault"], _box.Saved().Select(box => box.Cause));
        Assert.Equal(
            ["waiting", "active", "holding", "active", "holding", "stopped"],
            Samples
                .Read(_box.PathOf(_box.Saved()[0].Name))
                .Info.Events.Select(each => each.About("state")?.Split(' ')[0])
                .OfType<string>()
                .Aggregate(new List<string>(), (states, next) =>
                    states is [.., var last] && last == next ? states : [.. states, next]
                )
        );
    }

    [Fact]
    public async Task Its_replay_follows_a_hand_that_was_opened_without_muscles_even_while_no_samples_came()
    {
        Do(("rest", 4), ("hand_close", 1.5));
        for (int request = 0; request < 10; request++)
        {
            _bench.Loop.Open();
            Do(("hand_close", 0.1));
        }

        for (int request = 0; request < 10; request++)
        {
            _bench.Loop.Open();
            _bench.Wait(TimeSpan.FromSeconds(0.1));
        }

        _bench.Wait(TimeSpan.FromSeconds(0.5));
        Do(("rest", 2), ("hand_open", 0.5), ("rest", 1));
        Decision[] replayed = Replayed(_box.PathOf((await _box.SaveNowAsync("a test")).Name), "{}");
        Assert.Equal(_tally.Settled, _tally.Same);
        Assert.Contains(replayed, each => each.Command.IsOpening);
        Assert.All(_bench.Decisions.Zip(replayed), pair =>
        {
            Assert.Equal(pair.First.Command.IsOpening, pair.Second.Command.IsOpening);
            Assert.Equal(pair.First.Command.Positions[Limb.Hand], pair.Second.Command.Positions[Limb.Hand], 0.02);
        });
    }

    [Fact]
    public async Task The_quota_is_kept_by_deleting_faults_before_what_a_person_asked_for()
    {
        Do(("rest", 33));
        SavedBox asked = await _box.SaveNowAsync("a test");
        _box = new BlackBox(_folder, (long)(2.5 * asked.Bytes), _bench.Time);
        for (int fault = 0; fault < 3; fault++)
        {
            Do(("rest", 33));
            _bench.Wait(TimeSpan.FromSeconds(0.2));
            Do(("rest", 1));
            await _box.FinishAsync(null);
        }

        Assert.Equal(["fault", "button"], _box.Saved().Select(box => box.Cause));
    }

    private Decision[] Replayed(string path, string changes)
    {
        Profile profile = Wearers.Covariance;
        using var replay = new Replay(profile, Tuning.For(profile));
        using var recording = RecordingReader.OpenFor(profile.Layout, profile.Unit, path, new());
        using var course = new RecordedCourse(replay, recording, MergePatch.Parse(changes));
        Decision[] decisions =
        [
            .. recording.ReadToEnd().Chunk(8).Select(frame => course.Push(frame)).OfType<Decision>(),
        ];
        _tally = course.Tally;
        return decisions;
    }

    private void Do(params (string Label, double Seconds)[] script)
    {
        _bench.Play([.. script.SelectMany(part => _wearer.Perform(part.Label, part.Seconds))]);
        foreach (Snapshot snapshot in _bench.Seen[_taken..])
        {
            _box.Take(new Moment(snapshot, null, "0123"));
        }

        _taken = _bench.Seen.Count;
    }
}
