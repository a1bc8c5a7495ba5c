using System.Threading.Channels;
using ProstheticController.Control.Loop;
using ProstheticController.Devices.GForce.Bluetooth;
using ProstheticController.Devices.GForce.Wire;

namespace ProstheticController.Devices.GForce;

/// <summary>An OYMotion gForce armband. One loop makes every call to the feed, so no two can overlap.</summary>
internal sealed class GForceSensor(GForceSetup setup, Func<IGattLink> newLink, GForceTiming timing) : LinkedSensor
{
    public override string Description => setup.Name;

    public override string LinkDelay =>
        "up to one Bluetooth connection interval, which is 30 to 50 ms unless it is set";

    protected override void StreamOnce(SampleFeed feed, CancellationToken cancel)
    {
        // The feed checks this too, but only once an armband has been found.
        setup.Layout.RequireMatch(feed.Layout, Description);
        StreamAsync(feed, cancel).GetAwaiter().GetResult();
    }

    private async Task StreamAsync(SampleFeed feed, CancellationToken cancel)
    {
        await using IGattLink link = newLink();
        await link.ConnectAsync(setup.DeviceAddress, cancel);
        await using var armband = new Armband(link, setup, timing.Reply);
        (EmgFormat format, ChannelReader<byte[]> data) = await armband.StartAsync(cancel);
        feed.Connect(setup.Layout, Description, setup.VoltsPerCount);
        await ReceiveAsync(armband, format, data, feed, cancel);
    }

    private async Task ReceiveAsync(
        Armband armband,
        EmgFormat format,
        ChannelReader<byte[]> data,
        SampleFeed feed,
        CancellationToken cancel
    )
    {
        var decoder = new DataDecoder(format);
        using var alive = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        alive.CancelAfter(timing.Silence);
        Task<int?> battery = armband.ReadBatteryAsync(alive.Token);
        try
        {
            await foreach (byte[] notification in data.ReadAllAsync(alive.Token))
            {
                if (decoder.Decode(notification) is { } batch)
                {
                    alive.CancelAfter(timing.Silence);
                    Deliver(batch, setup.GainFor(format), feed);
                }
                else if (decoder.Acceleration is { } acceleration)
                {
                    feed.ReportAcceleration(acceleration);
                }

                // Waiting for the answer would hold up the samples for long enough to stop the limb.
                if (battery.IsCompletedSuccessfully)
                {
                    if (await battery is { } percent)
                    {
                        feed.ReportBattery(percent);
                    }

                    battery = ReadBatteryLaterAsync(armband, alive.Token);
                }
            }
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            // An orderly end is no failure of the link, and leaves its last status standing.
        }
        catch (OperationCanceledException)
        {
            throw new IOException(
                decoder.Damaged > 0
                    ? $"{Description}: its packets arrive damaged; bring it nearer, or try bits=8"
                    : $"{Description}: has gone silent; take it off its charger, or switch it off and on"
            );
        }
        finally
        {
            await alive.CancelAsync();
        }
    }

    private async Task<int?> ReadBatteryLaterAsync(Armband armband, CancellationToken cancel)
    {
        await Task.Delay(timing.BatteryPeriod, cancel);
        return await armband.ReadBatteryAsync(cancel);
    }

    private static void Deliver(EmgBatch batch, float gain, SampleFeed feed)
    {
        if (batch.LostFrames > 0)
        {
            feed.Lose(batch.LostFrames);
        }

        float[] samples = Array.ConvertAll(batch.Counts, count => gain * count);
        for (int at = 0; at < samples.Length; at += EmgFormat.Channels)
        {
            feed.Add(samples.AsSpan(at, EmgFormat.Channels));
        }

        feed.Flush();
    }
}
