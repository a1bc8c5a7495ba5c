using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Gpio;

namespace ProstheticController.Service;

/// <summary>The controller put together from a config, and hosted.</summary>
public static class ControllerService
{
    /// <summary>How long shutting down waits for a watcher, which may be stuck on a full pipe.</summary>
    private static readonly TimeSpan WatcherPatience = TimeSpan.FromSeconds(1);

    /// <summary>Runs until cancelled or signalled, for <paramref name="duration"/>, or to the end of a recording.</summary>
    /// <param name="watch">Called before the loop starts; its task should end when the loop's snapshots do.</param>
    /// <exception cref="InputException">Something that the config names is missing or wrong.</exception>
    public static async Task RunAsync(
        Config config,
        TimeSpan? duration,
        Func<ControlLoop, Task> watch,
        CancellationToken cancel
    )
    {
        Task watching = Task.CompletedTask;
        try
        {
            Profile profile = ProfileFile.Load(config.ProfilePath ?? Config.DemoProfilePath);
            Tuning tuning = config.TuningFor(profile);
            config.RequireDeliberate();
            using ISensor sensor = Catalogue.OpenSource(config, profile);
            using IActuator actuator = Catalogue.OpenOutput(config);
            using var loop = Connect(profile, tuning, sensor, actuator);
            using Panel? panel = config.Gpio is { } gpio ? new Panel(gpio, loop) : null;
            watching = watch(loop);
            await HostAsync(loop, duration, cancel);
        }
        finally
        {
            // The motors are released first: nothing that only watches may delay that.
            await Task.WhenAny(watching, Task.Delay(WatcherPatience, CancellationToken.None));
        }

        if (watching.IsCompleted)
        {
            await watching;
        }
    }

    /// <summary>A limb that is missing from the start is a mistake to report, not a fault to wait out.</summary>
    private static ControlLoop Connect(Profile profile, Tuning tuning, ISensor sensor, IActuator actuator)
    {
        try
        {
            return new ControlLoop(profile, tuning, sensor, actuator, TimeProvider.System);
        }
        catch (IOException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    private static async Task HostAsync(ControlLoop loop, TimeSpan? duration, CancellationToken cancel)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddSingleton(services => new ControlWorker(
            loop,
            duration,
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
