using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Buzzers;
using ProstheticController.Devices.Gpio;
using ProstheticController.Devices.Lsl;
using ProstheticController.Devices.Power;
using ProstheticController.Service.Port;
using ProstheticController.Service.Power;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Service.Streaming;
using ProstheticController.Service.Timings;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service;

/// <param name="Link">Opens the page as the prosthetist.</param>
/// <param name="Notes">What the user should know of how it started.</param>
/// <param name="RecordingProblem">Why the recording has stopped early, once it has.</param>
public sealed record RunningService(
    ControlLoop Loop,
    string StatePath,
    Uri Page,
    string Link,
    bool UsesDemoProfile,
    IReadOnlyList<string> Notes,
    Func<string?> RecordingProblem
)
{
    internal WearerSetup? Setup { get; init; }
}

/// <summary>The controller put together from a config, and hosted.</summary>
public static class ControllerService
{
    /// <summary>How long shutting down waits for a watcher, which may be stuck on a full pipe.</summary>
    private static readonly TimeSpan WatcherPatience = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan DiskPatience = TimeSpan.FromSeconds(5);

    /// <summary>Runs until cancelled or signalled, for <paramref name="duration"/>, or to the end of a recording.</summary>
    /// <param name="watch">Called before the loop starts; its task should end when the loop's snapshots do.</param>
    /// <exception cref="InputException">Something that the config names is missing or wrong.</exception>
    public static async Task RunAsync(
        Config config,
        TimeSpan? duration,
        Func<RunningService, Task> watch,
        CancellationToken cancel
    )
    {
        var boot = new Boot(config, cancel);
        List<string> notes = [];
        using var folder = StateFolder.Open(config, notes.Add);
        List<string> wearersNotes = [];
        var roster = new Roster(folder, wearersNotes.Add, config.ProfilePath);
        var shelf = new ProfileShelf(roster.Current, TimeProvider.System);
        var tunings = new TuningStore(roster.Current, config, TimeProvider.System);
        var tokens = new Tokens(folder);
        if (roster.IsInDoubt)
        {
            tokens.AdmitNoWearer();
        }

        Profile profile = boot.Choose(shelf, roster.IsCurrentFirst, wearersNotes.Add);
        tunings.Start(profile, wearersNotes.Add);
        var records = new WearerRecords(roster.Current, TimeProvider.System);
        records.Read(wearersNotes.Add);
        RealTime realTime = config.RealTime ? RealTime.Claim() : RealTime.None;

        var blackBox = new BlackBox(roster.Current, config.BlackBoxMb * (1L << 20), TimeProvider.System);
        (ConfigPort? port, Recorder? recorder, Exception? failure) = (null, null, null);
        (Task watching, Task storing) = (Task.CompletedTask, Task.CompletedTask);
        using var ended = new CancellationTokenSource();
        Task emptying;
        try
        {
            using ISensor sensor = boot.OpenSource(profile);
            using IActuator actuator = Catalogue.OpenOutput(config);
            using BoardBuzzer? buzzer = config.Wiring(BuzzerKind.Section) is { } wired ? BuzzerKind.Read(wired) : null;
            using var loop = Connect(profile, tunings.For(profile), sensor, actuator, realTime);
            using Meter meter = LoopMeter.Of(loop);
            var latch = new StopLatch(folder, loop, TimeProvider.System);
            if (tunings.IsLost || shelf.IsInDoubt || roster.IsInDoubt)
            {
                loop.Stop();
            }

            LiveWearers? wearers = null;
            var controller = new Controller(
                loop,
                new WearerSetup(loop, tunings, shelf),
                records,
                blackBox,
                () => [.. notes, .. wearers?.Notes ?? [], recorder?.Problem],
                buzzer
            )
            {
                Latch = latch,
                Power = new(PowerWiring.Read(config.Wiring(PowerWiring.Section))),
            };
            emptying = controller.Power.FollowAsync(
                () => controller.Seen.MayHoldSomething,
                TimeProvider.System,
                ended.Token
            );
            wearers = new LiveWearers(
                roster,
                controller,
                tokens,
                (taken, note) => boot.Choose(taken, roster.IsCurrentFirst, note),
                [.. wearersNotes]
            );
            controller.Exercises.ResumeReview();
            storing = Task.WhenAll(
                controller.Setup.KeepStoringLearntAsync(TimeProvider.System, ended.Token),
                Periodic.RunAsync(
                    () => controller.Records.Usage.Store(),
                    UsageLog.StoreEvery,
                    TimeProvider.System,
                    ended.Token
                )
            );
            using Panel? panel = config.Gpio is { } gpio
                ? new Panel(
                    gpio,
                    loop,
                    () => Task.Run(controller.Calibrations.StartByButton),
                    () => Task.Run(controller.Calibrations.CheckInByButton),
                    () => Task.Run(controller.FallBackByButton)
                )
                : null;
            panel?.BatteryWarningEvery = () => controller.Power.BlinksEvery;
            using SerialConsole? console = config.SerialPort is { } serial
                ? new SerialConsole(serial, config.SerialBaud, controller, tokens)
                : null;
            using DecisionOutlet? outlet = LslKind.OutletIn(config.Wiring(LslKind.Section)) is { } stream
                ? new(stream, loop)
                : null;
            port = new ConfigPort(controller, wearers, tokens, folder);
            await port.OpenAsync(config.Listen, mayRetreat: config.IsInstalled, notes.Add);
            controller.Recorder = recorder = config.RecordingPath is { } path
                ? new Recorder(
                    Recorder.Create(path),
                    path,
                    () => (AccelerationAxes(loop), loop.SensorStatus.VoltsPerUnit),
                    loop.Clock.TimeOf,
                    keepsDecisions: !config.IsSensorOnly
                )
                : null;

            string[] said =
            [
                .. notes,
                .. wearersNotes,
                .. new[] { shelf.Resumed, realTime.Warning, IntentNetwork.Warning }.OfType<string>(),
                .. tunings.Book.History is [var latest, ..]
                    ? [$"the tuning in {folder.Path} applies; {latest.By} changed it last"]
                    : (string[])[],
            ];
            Task following = controller.FollowAsync(
                moment =>
                {
                    outlet?.Take(moment);
                    latch.Follow();
                    port.Feed.Observe(moment.Snapshot);
                },
                isAwaited: outlet is not null
            );
            watching = Task.WhenAll(
                following,
                watch(
                    new RunningService(
                        loop,
                        folder.Path,
                        port.Page,
                        port.LinkFor(Role.Prosthetist),
                        boot.IsDemo(profile),
                        said,
                        () => recorder?.Problem
                    )
                    {
                        Setup = controller.Setup,
                    }
                )
            );
            await HostAsync(loop, duration, Task.WhenAny(following, emptying), cancel);
            await following;

            // Nobody chose an end for want of power, so a stop outlasts it.
            if (!emptying.IsCompleted)
            {
                latch.Release();
            }
        }
        catch (Exception error)
        {
            failure = error;
            throw;
        }
        finally
        {
            // The motors are released first: nothing that only watches may delay that.
            await Task.WhenAny(watching, Task.Delay(WatcherPatience, CancellationToken.None));
            await (port?.DisposeAsync() ?? default);
            await ended.CancelAsync();
            await Task.WhenAny(
                Task.WhenAll(blackBox.FinishAsync(failure), recorder?.FinishAsync() ?? Task.CompletedTask, storing),
                Task.Delay(DiskPatience, CancellationToken.None)
            );
        }

        if (emptying is { IsCompleted: true, IsCanceled: false })
        {
            await emptying;
            throw new EmptyBatteryException();
        }

        if (recorder is { Ended.IsCompleted: false } or { Failure: not null })
        {
            throw recorder.Failure
                ?? new InputException(
                    $"{config.RecordingPath}: the disk is too slow, so the recording's end is missing",
                    "what came before can be opened"
                );
        }

        if (watching.IsCompleted)
        {
            await watching;
        }
    }

    /// <summary>Acceleration is recorded if a sensor was asked for it, or the profile needs it.</summary>
    private static int AccelerationAxes(ControlLoop loop) =>
        loop.SensorStatus.Acceleration.Count switch
        {
            0 when !loop.Profile.NeedsAcceleration => 0,
            1 => 3,
            _ => 3 * loop.Profile.Layout.Channels,
        };

    /// <summary>A limb that is missing from the start is a mistake to report, not a fault to wait out.</summary>
    private static ControlLoop Connect(
        Profile profile,
        Tuning tuning,
        ISensor sensor,
        IActuator actuator,
        RealTime realTime
    )
    {
        try
        {
            return new ControlLoop(profile, tuning, sensor, actuator, TimeProvider.System) { RealTime = realTime };
        }
        catch (IOException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    private static async Task HostAsync(ControlLoop loop, TimeSpan? duration, Task following, CancellationToken cancel)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddSingleton(services => new ControlWorker(
            loop,
            duration,
            following,
            services.GetRequiredService<IHostApplicationLifetime>()
        ));
        builder.Services.AddHostedService(services => services.GetRequiredService<ControlWorker>());

        using IHost host = builder.Build();
        await host.StartAsync(cancel);
        await host.WaitForShutdownAsync(cancel);

        // The host would only log the worker's failure; the user must be told, and the exit code must show it.
        await host.Services.GetRequiredService<ControlWorker>().ExecuteTask!;
    }
}
