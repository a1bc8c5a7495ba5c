using System.Diagnostics;
using System.Threading.Channels;
using ProstheticController.Clinic.Profiling;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Latency;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Simulation.Chains;

namespace ProstheticController.Service.Timings;

/// <summary>The live threads on the drivers of a config's sensor and limb, against emulators, timed at their real pace.</summary>
/// <param name="Packet">How much signal the sensor delivered at once.</param>
/// <param name="CoreShare">Of one core, by the whole process, emulators included.</param>
/// <param name="Timings">Empty unless they were asked for.</param>
public sealed record TimedRun(
    LatencyView Latency,
    string Sensor,
    TimeSpan Packet,
    string LinkDelay,
    double CoreShare,
    IReadOnlyList<Timing> Timings
)
{
    private const int Backlog = 4096;

    /// <summary>Made over and over for an emulated sensor. As many go one way as the other.</summary>
    private const int Contractions = 10;

    /// <summary>A loop spends as long waiting for rest before it moves anything, so those decisions are left out.</summary>
    private static readonly TimeSpan Settling = Safety.SafetyGate.RestToResume;

    private static readonly TimeSpan SensorPatience = TimeSpan.FromSeconds(30);

    /// <summary>Of the sensor's link and the limb's.</summary>
    internal IReadOnlyList<Wait> Waits { get; private init; } = [];

    /// <summary>The uptime from which the timings count.</summary>
    internal TimeSpan Origin { get; private init; }

    /// <exception cref="InputException">The sensor gave no window to decide on.</exception>
    public static async Task<TimedRun> RunAsync(
        Config config,
        Profile profile,
        TimeSpan duration,
        RealTime realTime,
        bool keepsTimings,
        CancellationToken cancel
    ) => await RunAsync(config, TimedChain.Of(config), profile, duration, realTime, keepsTimings, cancel);

    /// <exception cref="InputException">The sensor gave no window to decide on.</exception>
    internal static async Task<TimedRun> RunAsync(
        Config config,
        TimedChain timed,
        Profile profile,
        TimeSpan duration,
        RealTime realTime,
        bool keepsTimings,
        CancellationToken cancel
    )
    {
        using PacedSensor? played = timed.IsPlayed ? (PacedSensor)Catalogue.OpenSource(config, profile) : null;
        var player = new ScriptPlayer(
            new(profile, timed.Plan.Joints, played is null ? Contractions : 0),
            repeats: true
        );
        using var chain = new EmulatedChain(timed.Plan, profile, player.Next, played);
        ISensor sensor = chain.Sensor;

        // To a real person's profile the simulator can look like failed electrodes, which another decoder would take over.
        Tuning tuning = config.TuningFor(profile);
        tuning =
            played is null || (sensor.Simulation is not null && !config.Source.Contains("fault="))
                ? tuning with
                {
                    Substitution = Substitution.None,
                }
                : tuning;

        using var loop = new ControlLoop(profile, tuning, sensor, chain.Limb, TimeProvider.System)
        {
            RealTime = realTime,
        };
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        (var log, List<Timing> timings, ChannelReader<Snapshot> snapshots) = (
            new LatencyLog(),
            [],
            loop.Watch(Backlog)
        );
        (TimeSpan? from, (long At, TimeSpan Cpu, long Skipped) start) = (null, default);
        var watch = new ChainWatch(chain, loop);
        ending.CancelAfter(SensorPatience);
        Task running = loop.RunAsync(ending.Token);
        await foreach (Snapshot snapshot in snapshots.ReadAllAsync(CancellationToken.None))
        {
            from ??= snapshot.Decision is null ? null : snapshot.At + Settling;
            bool isTimed = snapshot.Decision is not null && snapshot.At >= from;
            watch.Note(snapshot, isTimed);
            if (snapshot.Command.IsDriving)
            {
                player.Begin();
            }

            if (isTimed)
            {
                if (log.Decisions == 0)
                {
                    start = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime, loop.SkippedWindows);
                    ending.CancelAfter(duration);
                }

                log.Add(snapshot.Timing);
                timings.AddRange(keepsTimings ? [snapshot.Timing] : []);
            }

            if (loop.SensorEnded.IsCompleted)
            {
                await ending.CancelAsync();
            }
        }

        await running;
        return log.Decisions == 0 && !cancel.IsCancellationRequested
            ? throw new InputException(
                $"{sensor.Description} gave too little signal to time",
                loop.SensorStatus.Problem ?? "give it a second or more"
            )
            : new(
                LatencyView.Of(log, loop.SkippedWindows - start.Skipped, realTime),
                sensor.Description,
                loop.PacketTime,
                sensor.LinkDelay,
                (Environment.CpuUsage.TotalTime - start.Cpu) / Stopwatch.GetElapsedTime(start.At),
                timings
            )
            {
                Waits = watch.Waits(),
                Origin = watch.Origin,
            };
    }
}
