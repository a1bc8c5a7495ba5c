using System.Threading.Channels;
using ProstheticController.Control.Loop;

namespace ProstheticController.Devices.Bluetooth;

/// <summary>The loop of a connected armband: its notifications, and now and then its battery. No two calls to the feed can overlap.</summary>
internal sealed class BandStream(SampleFeed feed, BandTiming timing)
{
    /// <summary>Returns true once it is cancelled, and false if no EMG has come for too long.</summary>
    /// <param name="take">Says whether the notification brought EMG.</param>
    /// <param name="readBattery">In percent; null if the armband does not say.</param>
    public async Task<bool> RunAsync(
        ChannelReader<GattValue> data,
        Func<GattValue, bool> take,
        Func<CancellationToken, Task<int?>> readBattery,
        CancellationToken cancel
    )
    {
        using var alive = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        alive.CancelAfter(timing.Silence);
        Task<int?> battery = readBattery(alive.Token);
        try
        {
            await foreach (GattValue notification in data.ReadAllAsync(alive.Token))
            {
                if (take(notification))
                {
                    alive.CancelAfter(timing.Silence);
                }

                // Waiting for the answer would hold up the samples for long enough to stop the limb.
                if (battery.IsCompletedSuccessfully)
                {
                    if (await battery is { } percent)
                    {
                        feed.ReportBattery(percent);
                    }

                    battery = ReadLaterAsync(alive.Token);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // An orderly end is no failure of the link, and leaves its last status standing.
        }
        finally
        {
            await alive.CancelAsync();
        }

        return cancel.IsCancellationRequested;

        async Task<int?> ReadLaterAsync(CancellationToken ended)
        {
            await Task.Delay(timing.BatteryPeriod, ended);
            return await readBattery(ended);
        }
    }
}
