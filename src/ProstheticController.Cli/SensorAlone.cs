using ProstheticController.Service;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli;

/// <summary>A controller for the occasion, which drives no limb and keeps no state.</summary>
internal static class SensorAlone
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(20);

    /// <summary>Runs until the work is done, the time is up, the sensor has no more, or it is cancelled.</summary>
    /// <param name="work">Begins once the sensor has connected. Its token tells when the controller has ended.</param>
    public static async Task RunAsync(
        Config config,
        TimeSpan? duration,
        Func<RunningService, PortClient, CancellationToken, Task> work,
        CancellationToken cancel
    )
    {
        DirectoryInfo state = Directory.CreateTempSubdirectory("prosthetic-sensor-");
        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Task working = Task.CompletedTask;
        try
        {
            await ControllerService.RunAsync(config.SensorOnly(state.FullName), duration, Begin, done.Token);
        }
        finally
        {
            await done.CancelAsync();
            await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            state.Delete(recursive: true);
        }

        await (working.IsFaulted ? working : Task.CompletedTask);

        Task Begin(RunningService service)
        {
            working = Task.Run(() => WorkAsync(service), CancellationToken.None);
            return Task.CompletedTask;
        }

        async Task WorkAsync(RunningService service)
        {
            try
            {
                using var client = new PortClient(service.StatePath);
                for (
                    string? told = null;
                    service.Loop.SensorStatus is { Connections: 0 } sensor;
                    await Task.Delay(PollPeriod, done.Token)
                )
                {
                    if (sensor.Problem is { } problem && problem != told)
                    {
                        Terminal.Say($"waiting for the sensor: {told = problem}");
                    }
                }

                await work(service, client, done.Token);
            }
            finally
            {
                await done.CancelAsync();
            }
        }
    }
}
