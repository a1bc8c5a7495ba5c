using ProstheticController.Control.Loop;
using ProstheticController.Control.Records;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class RecorderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void After_a_kill_MNE_opens_all_but_the_last_second_with_its_cues_and_events()
    {
        using var served = new Served(_scratch["state"], "--record", _scratch["run.bdf"]);
        string wearer = served.Wearer;
        served.Program.WaitFor("cue     hand_open");
        served.Ask("POST /api/stop");
        Eventually.Holds(() => served.Ask("GET /api/black-box").Json.AsArray().Count > 0);
        served.Program.WaitFor("cue     wrist_flexion");
        served.Program.Signal("KILL");
        served.Program.Finish();

        // The wearer's routine gives that last cue after 5 s.
        double[] found = Child.SciPy(
            $"""
            import mne
            raw = mne.io.read_raw_bdf('{_scratch["run.bdf"]}', verbose='ERROR')
            raw.pick([name for name in raw.ch_names if not name.startswith('made:')])
            texts = list(raw.annotations.description)
            cue = raw.annotations[texts.index('hand_close')]
            print(len(raw.ch_names), raw.times[-1], cue['onset'], cue['duration'], texts.count('state: stopped'), raw.get_data().std(axis=1).max())
            """
        );
        Assert.Equal((8, 1), (found[0], found[4]));
        Assert.InRange(found[1], 4, 60);
        Assert.Equal([1, 1], found[2..4].Select(seconds => Math.Round(seconds)));
        Assert.InRange(found[5], 2e-5, 1e-3);
        Assert.Equal("600\n", Child.Run("stat", "-c", "%a", _scratch["run.bdf"]).Output);

        // The black box finds its profile in the state folder.
        Outcome replay = Child
            .Prosthetic("replay", Directory.GetFiles(wearer, "black-box-*-stop.bdf")[0], "--set", "rejection=0.7")
            .Succeeded();
        Assert.Equal("stopped", replay.Rows()[^1]["state"]);
        Assert.Contains("have the recorded state, motion and velocities", replay.Errors);
    }

    [Fact]
    public void Record_cues_the_motions_and_fit_takes_the_file()
    {
        Child
            .Prosthetic(
                "record",
                "--layout",
                "4@500",
                "--motions",
                "hand_open",
                "--repetitions",
                "2",
                "--hold-s",
                "1.5",
                "--out",
                _scratch["r.bdf"]
            )
            .Succeeded();
        Child.Prosthetic("fit", _scratch["r.bdf"], "--out", _scratch["p.profile"]).Succeeded();
        Profile profile = ProfileFile.Load(_scratch["p.profile"]);
        Assert.Equal(
            "hand_open",
            Wearers.Replay(profile, Wearers.Perform(profile.Layout, ("hand_open", 1)))[^1].LabelIn(profile)
        );
        Child.Prosthetic("record", _scratch["r.bdf"]).RefusedWith("exists already");
    }

    [Fact]
    public async Task What_a_stuck_disk_cannot_take_is_marked_as_a_gap_and_holds_nobody_up()
    {
        using var disk = new Disk(_scratch["r.bdf"]);
        var recorder = new Recorder(disk, "r.bdf", () => (0, null), TimeOf, backlog: 10);
        for (int block = 0; block < 100; block++)
        {
            recorder.Take(Block(block));
            Eventually.Holds(() => block != 2 || disk.IsAwaited);
        }

        disk.Free.Set();
        await recorder.FinishAsync();
        float[] first = [.. Samples.Read(_scratch["r.bdf"]).Rows.Select(row => row[0])];
        Assert.Equal(
            Enumerable
                .Range(0, 100)
                .SelectMany(block => Enumerable.Repeat(block is < 3 or >= 90 ? block / 10f : float.NaN, 100)),
            first
        );
    }

    [Fact]
    public async Task A_full_disk_ends_the_recording_with_a_notice_and_leaves_a_file_that_opens()
    {
        using var disk = new Disk(_scratch["r.bdf"]) { Room = 50_000 };
        disk.Free.Set();
        var recorder = new Recorder(disk, "r.bdf", () => (0, null), TimeOf);
        Array.ForEach([.. Enumerable.Range(0, 100).Select(Block)], recorder.Take);
        await recorder.Ended;
        Assert.Contains("the recording has stopped (No space left", recorder.Problem);
        Assert.Equal(1500, Samples.Read(_scratch["r.bdf"]).Rows.Length);
    }

    [Theory]
    [InlineData(1.0, Unit.Volt, 2000)]
    [InlineData(null, null, 1100)]
    public async Task A_sensor_that_begins_with_zeros_is_still_recorded_finely(double? volts, Unit? unit, int frames)
    {
        var recorder = new Recorder(Recorder.Create(_scratch["r.bdf"]), _scratch["r.bdf"], () => (0, volts), TimeOf);
        Profile blank = Profile.Blank(Wearers.Layout);
        for (int block = 0; block < 20; block++)
        {
            float[] values = [.. Enumerable.Range(0, 800).Select(at => block < 10 ? 0 : (at / 8 % 3) * 2e-5f)];
            recorder.Take(
                new(default(Snapshot) with { Profile = blank, Samples = new(100 * block, 8, values) }, null, null)
            );
        }

        await recorder.FinishAsync();
        Samples read = Samples.Read(_scratch["r.bdf"]);
        Assert.Equal((unit, frames), (read.Info.Unit, read.Rows.Length));
        Assert.Equal(4e-5, read.Emg.Max(), 1e-8);
    }

    [Fact]
    public async Task Without_a_signal_no_empty_file_is_left_in_the_way()
    {
        var recorder = new Recorder(Recorder.Create(_scratch["r.bdf"]), _scratch["r.bdf"], () => (0, null), TimeOf);
        await recorder.FinishAsync();
        Assert.Contains("no signal came", recorder.Problem);
        Assert.False(File.Exists(_scratch["r.bdf"]));
    }

    private static DateTimeOffset TimeOf(TimeSpan at) => new DateTimeOffset(2026, 1, 1, 12, 0, 0, default) + at;

    private static Moment Block(int number) =>
        new(
            default(Snapshot) with
            {
                Profile = Wearers.Covariance,
                Samples = new(100 * number, 8, Enumerable.Repeat(number / 10f, 800).ToArray()),
            },
            null,
            null
        );

    /// <summary>One that takes nothing until it is freed, and no more than it has room for.</summary>
    private sealed class Disk(string path) : FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read)
    {
        public ManualResetEventSlim Free { get; } = new();

        public bool IsAwaited { get; private set; }

        public long Room { get; init; } = long.MaxValue;

        public override void Write(byte[] buffer, int offset, int count)
        {
            IsAwaited = true;
            Free.Wait();
            int fits = (int)Math.Min(count, Room - Position);
            base.Write(buffer, offset, fits);
            if (fits < count)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
