using System.Threading.Channels;
using ProstheticController.Control.Loop;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.GForce.Wire;

namespace ProstheticController.Devices.GForce;

/// <summary>An OYMotion gForce armband.</summary>
internal sealed class GForceSensor(GForceSetup setup, Func<IGattLink> newLink, BandTiming timing) : LinkedSensor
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
        (EmgFormat format, ChannelReader<GattValue> data) = await armband.StartAsync(cancel);
        var gate = new RateGate(
            feed,
            setup.Layout,
            Description,
            setup.VoltsPerCount,
            isLossCounted: true,
            timing.Clock
        );
        (var decoder, float gain) = (new DataDecoder(format), setup.GainFor(format));
        if (!await new BandStream(feed, timing).RunAsync(data, Take, armband.ReadBatteryAsync, cancel))
        {
            throw new IOException(
                decoder.Damaged > 0
                    ? $"{Description}: its packets arrive damaged; bring it nearer, or try bits=8"
                    : $"{Description}: has gone silent; take it off its charger, or switch it off and on"
            );
        }

        bool Take(GattValue notification)
        {
            if (decoder.Decode(notification.Bytes) is { } batch)
            {
                gate.Deliver(Array.ConvertAll(batch.Counts, count => gain * count), batch.LostFrames);
                return true;
            }

            if (decoder.Acceleration is { } acceleration)
            {
                feed.ReportAcceleration(acceleration);
            }

            return false;
        }
    }
}
