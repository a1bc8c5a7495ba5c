using System.Threading.Channels;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.GForce.Wire;

namespace ProstheticController.Devices.GForce;

/// <summary>An OYMotion gForce armband.</summary>
internal sealed class GForceSensor(GForceSetup setup, Func<IGattLink> newLink, BandTiming timing)
    : LinkedSensor,
        IBuzzer
{
    /// <summary>A write fails while another is under way, and the motor must be stopped all the same.</summary>
    private const int StopTries = 10;
    private static readonly TimeSpan StopPause = TimeSpan.FromMilliseconds(40);

    private volatile Armband? _streaming;
    private volatile Task _buzzing = Task.CompletedTask;

    public override string Description => setup.Name;

    public override string LinkDelay =>
        "up to one Bluetooth connection interval, which is 30 to 50 ms unless it is set";

    public bool IsReady => setup.Buzzes && _buzzing.IsCompleted && _streaming is not null;

    public void Buzz(Buzz buzz)
    {
        if (IsReady && _streaming is { } armband)
        {
            _buzzing = Task.Run(() => BuzzAsync(armband, buzz.Length));
        }
    }

    protected override void StreamOnce(SampleFeed feed, CancellationToken cancel)
    {
        // The feed checks this too, but only once an armband has been found.
        setup.Layout.RequireMatch(feed.Layout, Description);
        StreamAsync(feed, cancel).GetAwaiter().GetResult();
    }

    private static async Task BuzzAsync(Armband armband, TimeSpan length)
    {
        await Task.WhenAll(armband.TrySetMotorAsync(isOn: true), Task.Delay(length));
        for (int tries = 1; !await armband.TrySetMotorAsync(isOn: false) && tries < StopTries; tries++)
        {
            await Task.Delay(StopPause);
        }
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
        _streaming = armband;
        Task<bool> streaming = new BandStream(feed, timing).RunAsync(data, Take, armband.ReadBatteryAsync, cancel);
        await ((Task)streaming).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _streaming = null;
        await _buzzing;
        if (!await streaming)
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
