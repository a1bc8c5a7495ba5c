using System.Collections.Concurrent;
using System.Numerics;
using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.Myo;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bluetooth;
using ProstheticController.Simulation.Emulators.Myo;
using ProstheticController.Tests.Devices.GForce;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Myo;

public sealed class MyoSensorTests : IDisposable
{
    private static readonly SensorLayout Layout = new(8, 200);
    private static readonly Profile Blank = Profile.Blank(Layout);

    private readonly PrivateBus _bus = new(null);
    private readonly ConcurrentQueue<string> _news = [];
    private EmulatedBlueZ? _blueZ;

    public void Dispose()
    {
        _blueZ?.Dispose();
        _bus.Dispose();
    }

    [Fact]
    public void It_is_kept_awake_gives_its_battery_and_acceleration_buzzes_and_is_left_idle()
    {
        EmulatedMyo myo = Serve(new(Options(new(Layout))) { SleepsAfter = TimeSpan.Zero });
        ISensor sensor = Open(myo, Blank, "?acceleration=on");
        using (var tap = new SensorTap(sensor, Blank))
        {
            Eventually.Holds(() => tap.Feed.Status is { BatteryPercent: 72, Acceleration: [_] });
            Assert.Equal([new Vector3(-0.25f, 0, 1)], tap.Feed.Status.Acceleration);
            ((IBuzzer)sensor).Buzz(new(BuzzCause.Fault));
            Eventually.Holds(() => _news.Contains("long buzz"));
        }

        Assert.Equal(["connected", "stays awake", "sending", "long buzz", "idle", "may sleep", "disconnected"], _news);
    }

    [Fact]
    public void Lost_notifications_keep_their_place()
    {
        float[] ramp = [.. Enumerable.Range(0, 16 * 12).Select(at => at - 100f)];
        EmulatedMyo myo = Serve(new(Options(new(Layout, ramp))) { Loses = packet => packet is 2 or 7 or 8 or 9 });
        using var tap = new SensorTap(Open(myo, Blank), Blank);
        Assert.Equal(ramp.Select((count, at) => at / 16 is 2 or 7 or 8 or 9 ? float.NaN : count), tap.Take(24));
    }

    [Fact]
    public void At_half_its_rate_the_status_names_both_rates()
    {
        EmulatedMyo myo = Serve(new(Options(new(Layout) { Speed = 0.5 })));
        using var tap = new SensorTap(
            Open(myo, Blank, timing: Room.Patient with { Clock = TimeProvider.System }),
            Blank
        );
        Eventually.Holds(() => tap.Feed.Status.Problem?.Contains("Hz where 200 Hz is expected") == true);
    }

    [Fact]
    public void Out_of_range_in_mid_movement_the_joints_stop_and_then_resume_without_a_jump()
    {
        // The emulator's counts are 6 µV.
        TrialList trials = new SimulatedWearer(Layout)
            .Calibrate(Wearers.Labels, 3)
            .Changed((sample, _) => MathF.Round(sample / 0.006f));
        Profile profile = Fitter.Fit(trials with { Unit = null }, new());
        EmulatedMyo myo = Serve(new(Options(new(Layout, Wearers.Labels))));
        using var run = new LiveRun(profile, Open(myo, profile), new VirtualHand());
        run.AssertRidesOutACut(() => myo.IsInRange = false, () => myo.IsInRange = true);
    }

    [Fact]
    public void Doctor_lists_it_and_a_profile_for_another_sensor_is_refused()
    {
        EmulatedMyo myo = Serve(new(Options(new(Layout))));
        var kind = new MyoKind { BusAddress = _bus.Address, Timing = Room.Patient };
        Assert.Equal($"myo://{myo.Address}", kind.Examine(null, null, null).Last().Address);
        Assert.True(kind.Examine(new("myo://00:00:00:00:00:01"), null, null).Last().IsProblem);
        Assert.Contains("at 200 Hz", Assert.Throws<InputException>(() => Open(myo, Wearers.Covariance)).Message);
        Assert.Empty(_news);
    }

    [Fact]
    public void Against_what_emulate_prints_it_buzzes_for_each_cue()
    {
        using var emulate = new Child(["sh", "-c", """exec "$0" emulate myo 2>&1""", Child.Executable]);
        emulate.WaitFor("prosthetic run");
        using var state = new Scratch();
        string command = emulate.Output.Split('\n').Single(line => line.StartsWith("DBUS", StringComparison.Ordinal));
        using var run = new Child(
            ["/bin/sh", "-c", $"exec /usr/bin/env {command} --state {state.Folder} --listen 127.0.0.1:0"],
            ("PATH", AppContext.BaseDirectory)
        );
        emulate.WaitFor("sending");
        using var calibrate = new Child([Child.Executable, "calibrate", "--state", state.Folder, "--hold-s", "1.5"]);
        emulate.WaitFor("short buzz");
    }

    [SkippableFact]
    public void A_real_sitting_gives_the_same_decisions_as_replay()
    {
        using var scratch = new Scratch();
        Child.SciPy(
            $"""
            sitting = np.load('{Repository.Data("armband/p1/sitting1.npz")}')
            rows = np.column_stack([sitting['emg'].astype(str), sitting['labels'][sitting['cue']]])[:len(sitting['cue']) // 2 * 2]
            np.savetxt('{scratch[
                "sitting.csv"
            ]}', rows, '%s', ',', header='emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8,label', comments='')
            """
        );
        Child
            .Prosthetic(
                "fit",
                scratch["sitting.csv"],
                "--rate",
                "200",
                "--repetitions",
                "1-3",
                "--out",
                scratch["p.profile"]
            )
            .Succeeded();
        Profile profile = ProfileFile.Load(scratch["p.profile"]);
        float[] recording = [.. Samples.Read(scratch["sitting.csv"], new() { RateHz = 200 }).Emg];

        EmulatedMyo myo = Serve(new(Options(new(Layout, recording) { Speed = 60 })));
        using var tap = new SensorTap(Open(myo, profile), profile);
        float[] received =
        [
            .. Enumerable
                .Range(0, 1 + (recording.Length / 8000))
                .SelectMany(_ => tap.Take(1000))
                .Take(recording.Length),
        ];

        Decision[] Decide(float[] frames) =>
            [.. Wearers.Replay(profile, frames).Select(decision => decision with { DecodeTime = default })];
        Decision[] replayed = Decide(recording);
        Assert.InRange(replayed.DistinctBy(decision => decision.Motion).Count(), 7, 9);
        Assert.Equal(replayed, Decide(received));
    }

    private EmulatorOptions Options(EmulatedEmg emg) => new(emg, Log: _news.Enqueue);

    private EmulatedMyo Serve(EmulatedMyo myo)
    {
        _blueZ = new EmulatedBlueZ(_bus.Address, myo);
        return myo;
    }

    private ISensor Open(EmulatedMyo myo, Profile profile, string options = "", BandTiming? timing = null) =>
        new MyoKind { BusAddress = _bus.Address, Timing = timing ?? Room.Patient }.OpenSource(
            new Address($"myo://{myo.Address}{options}"),
            null,
            profile
        );
}
