using Microsoft.Extensions.Hosting;
using ProstheticController.Control.Loop;
using ProstheticController.Service.Systemd;

namespace ProstheticController.Service;

/// <summary>Runs the loop for as long as the host runs, and ends the host when the loop ends.</summary>
/// <param name="duration">How long to run. If null, until the sensor has no more to give.</param>
/// <param name="following">Ends if the status is no longer kept, since the limb must not go on behind a page that shows the past, or if the battery is empty.</param>
internal sealed class ControlWorker(
    ControlLoop loop,
    TimeSpan? duration,
    Task following,
    IHostApplicationLifetime lifetime
) : BackgroundService
{
    /// <summary>Long enough for the last samples of a recording to be decided and written.</summary>
    private static readonly TimeSpan Drain = TimeSpan.FromMilliseconds(200);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Notifier? systemd = Notifier.FromEnvironment();
        Task notifying = systemd?.FollowAsync(loop.Watch(1)) ?? Task.CompletedTask;
        loop.RealTime.Settle();
        Task running = loop.RunAsync(stoppingToken);
        await Task.WhenAny(running, following, TimeIsUpAsync(stoppingToken));
        lifetime.StopApplication();
        systemd?.Stopping();
        await running;
        await notifying;
    }

    private async Task TimeIsUpAsync(CancellationToken cancel)
    {
        if (duration is null)
        {
            await loop.SensorEnded;
        }

        await Task.Delay(duration ?? Drain, cancel);
    }
}
