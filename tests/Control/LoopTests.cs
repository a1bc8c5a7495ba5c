using System.Threading.Channels;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class LoopTests
{
    private static readonly float[] Routine = Wearers.Perform(
        ("rest", 1),
        ("hand_close", 1),
        ("wrist_flexion", 0.7),
        ("rest", 0.5),
        ("supination+hand_close", 1),
        ("hand_open", 0.8)
    );

    [Theory]
    [InlineData("covariance", 1, 1)]
    [InlineData("covariance", 16, 16)]
    [InlineData("covariance", 1, 100)]
    [InlineData("covariance", 100, 100)]
    [InlineData("cnn-rnn", 1, 1)]
    [InlineData("cnn-rnn", 1, 100)]
    public void Run_and_replay_decide_alike_however_the_samples_are_chunked(
        string decoder,
        int leastFrames,
        int mostFrames
    )
    {
        Profile profile = Wearers.ProfileOf(decoder);
        float[] frames = [.. Routine, float.NaN, .. Routine[1..], .. new float[8 * 300], .. Routine];
        var random = new Random(0);
        using var bench = new Bench(profile);
        bench.Play(frames, () => random.Next(leastFrames, mostFrames + 1));

        // A replay starts active, whereas a run first waits for rest.
        static object Compared(Decision d) =>
            (
                d.TimeS,
                d.Verdict,
                d.Motion,
                d.Intent,
                d.Command.Velocities,
                d.Command.Positions,
                d.Command.Grip,
                d.TimeS < 0.6 ? default : d.Command.State
            );
        Decision[] replayed = Wearers.Replay(profile, frames);
        Assert.Equal(replayed.Select(Compared), bench.Decisions.Select(Compared));
        Assert.Contains(replayed, decision => decision.Command.State == ControlState.Holding);
        Assert.InRange(replayed.Count(decision => decision.Command.Velocities != default), 80, replayed.Length);
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("cnn-rnn")]
    public void The_control_thread_allocates_nothing_in_10000_steps(string decoder)
    {
        using var bench = new Bench(Wearers.ProfileOf(decoder));
        using var wake = new AutoResetEvent(initialState: true);
        float[][] packets =
        [
            .. ((float[])[.. Routine, float.NaN, .. Routine[1..], .. new float[8 * 400], .. Routine]).Chunk(40 * 8),
        ];
        bench.Play(Routine[..(64 * 8)]);
        wake.WaitOne(0);

        long allocated = 0;
        for (int step = 0; step < 10_000; step++)
        {
            bench.Time.Advance(TimeSpan.FromMilliseconds(40));
            bench.Deliver(packets[step % packets.Length]);
            Action? order = (step % 1000) switch
            {
                300 => () => bench.Loop.Tuning = new Tuning(RampMs: step / 10),
                600 => bench.Loop.Stop,
                610 => bench.Loop.Arm,
                _ => null,
            };
            order?.Invoke();

            long before = GC.GetAllocatedBytesForCurrentThread();
            bench.Loop.Control.Poll();
            wake.WaitOne(0);
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;

            bench.Poll();
        }

        Assert.Equal(0, allocated);
        Assert.Equal(10_001, bench.Decisions.Count(decision => decision.Fallback == Fallback.None));
        Assert.Equal(5, bench.Decisions.Select(decision => decision.Command.State).Distinct().Count());
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("covariance-regression")]
    public void Nor_does_it_allocate_amid_ordinary_activity_on_a_lossy_radio(string decoder)
    {
        float[] activity = Wearers.Perform(("idle", 15));
        TrialList recorded = Wearers.Trials with { Trials = [new Trial("idle", activity)] };
        using var bench = new Bench(Fitter.Fit(recorded, new FitOptions { From = Wearers.ProfileOf(decoder) }));
        float[][] packets = [.. ((float[])[.. Routine, .. activity]).Chunk(20 * 8)];
        float[] lost = [.. Enumerable.Repeat(float.NaN, 20 * 8)];
        bench.Play(Routine[..(64 * 8)]);

        long allocated = 0;
        for (int packet = 0; packet < 3 * packets.Length; packet++)
        {
            bench.Time.Advance(TimeSpan.FromMilliseconds(20));
            bench.Deliver(packet % 23 == 22 || packet % 500 > 490 ? lost : packets[packet % packets.Length]);

            long before = GC.GetAllocatedBytesForCurrentThread();
            bench.Loop.Control.Poll();
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;

            bench.Poll();
        }

        Assert.Equal(0, allocated);
        Assert.Contains(bench.Decisions, decision => decision.Command.Velocities != default);
        Assert.Contains(bench.Decisions.Skip(100), decision => decision.Command.State == ControlState.Holding);
    }

    [Fact]
    public void A_late_loop_skips_to_the_newest_window_and_counts_the_rest()
    {
        using var bench = new Bench(Wearers.Covariance);
        bench.Deliver(Routine.AsSpan(0, 150 * 8));
        bench.Time.Advance(TimeSpan.FromMilliseconds(41));
        bench.Poll();
        Assert.Equal((0.144, 2), (Assert.Single(bench.Decisions).TimeS, bench.Loop.SkippedWindows));
    }

    [Fact]
    public void Only_a_packet_that_completes_a_window_or_follows_a_loss_wakes_the_control_thread()
    {
        using var wake = new AutoResetEvent(false);
        var feed = new SampleFeed(Wearers.Covariance, new LoopClock(TimeProvider.System), wake);
        bool Wakes(int frames)
        {
            Array.ForEach([.. Enumerable.Repeat(new float[8], frames)], frame => feed.Add(frame));
            feed.Flush();
            return wake.WaitOne(0);
        }

        Assert.True(Wakes(5));
        while (feed.TryTake(new float[feed.Width], out _)) { }

        feed.WakeAfter(10);
        Assert.Equal([false, true], [Wakes(9), Wakes(1)]);
        feed.WakeAfter(100);
        feed.Lose(1);
        Assert.True(wake.WaitOne(0));
    }

    [Fact]
    public void A_backlog_after_a_stall_is_not_acted_out()
    {
        using var bench = new Bench(Wearers.Covariance);
        bench.Play(Routine[..(300 * 8)]);
        bench.Wait(TimeSpan.FromSeconds(1.7));
        foreach (float[] piece in Routine[(300 * 8)..(2000 * 8)].Chunk(50 * 8))
        {
            bench.Deliver(piece);
            bench.Poll();
        }

        Assert.Equal((ControlState.Holding, JointValues.All(0.5f)), (bench.Latest.State, bench.Latest.Positions));
    }

    [Fact]
    public void A_watcher_that_never_reads_keeps_only_the_latest()
    {
        using var bench = new Bench(Wearers.Covariance);
        ChannelReader<Snapshot> idle = bench.Loop.Watch(capacity: 4);
        bench.Play(Routine);
        Assert.True(idle.TryRead(out Snapshot oldest));
        Assert.Equal((3, bench.Seen[^4].At), (idle.Count, oldest.At));
    }

    [Fact]
    public void New_tuning_acts_at_the_next_step()
    {
        using var bench = new Bench(Wearers.Covariance);
        bench.Play(Routine[..(1504 * 8)]);
        Assert.True(bench.Latest.Velocities[Limb.Hand] > 0);
        bench.Loop.Tuning = Wearers.Tuned("""{"joints": {"hand": {"direction": -1}}}""");
        bench.Play(Routine[(1504 * 8)..(1544 * 8)]);
        Assert.True(bench.Latest.Velocities[Limb.Hand] < 0);
    }

    [Fact]
    public async Task On_real_threads_the_watchdog_holds_a_hung_decoder_and_shutdown_still_stops_the_limb()
    {
        Profile profile = Wearers.Covariance;
        var decoder = new TamperedDecoder(new CovarianceDecoder(profile));
        var release = new TaskCompletionSource();
        var limb = new LoggedLimb(() => default);
        using var sensor = new SimulatedSensor(new SimulatedWearer(profile.Layout, seed: 7), profile.Labels);
        using var loop = new ControlLoop(
            profile,
            new Tuning(),
            sensor,
            limb,
            TimeProvider.System,
            new Recogniser(profile, decoder, () => null, null)
        );
        using var stop = new CancellationTokenSource();
        Task running = loop.RunAsync(stop.Token);

        Eventually.Holds(() => limb.Writes.Any(write => write.Command.Velocities != default));
        decoder.Tamper = _ => release.Task.Wait();
        limb.Writes.Clear();
        Eventually.Holds(() => limb.Writes.Any(write => write.Command.Hazard == Hazard.ControlHung));

        await stop.CancelAsync();
        await running;
        release.SetResult();
        Assert.Equal(
            (ControlState.Stopped, default),
            (limb.Writes.Last().Command.State, limb.Writes.Last().Command.Velocities)
        );
    }
}
