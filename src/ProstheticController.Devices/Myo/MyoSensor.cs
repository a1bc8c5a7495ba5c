using System.Threading.Channels;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Devices.Bluetooth;

namespace ProstheticController.Devices.Myo;

/// <summary>A Thalmic Myo armband.</summary>
internal sealed class MyoSensor(MyoSetup setup, Func<IGattLink> newLink, BandTiming timing) : LinkedSensor, IBuzzer
{
    private volatile IGattLink? _streaming;
    private Task _buzzing = Task.CompletedTask;

    public override string Description => setup.Name;

    public override string LinkDelay =>
        "up to one Bluetooth connection interval, which is 30 to 50 ms unless it is set";

    public bool IsReady => setup.Buzzes && _buzzing.IsCompleted && _streaming is not null;

    /// <summary>One that cannot be sent now is dropped, since a late one would mislead.</summary>
    public void Buzz(Buzz buzz)
    {
        if (IsReady && _streaming is { } link)
        {
            _buzzing = Task.Run(() => TryToSendAsync(link, MyoWire.Vibrate(buzz)));
        }
    }

    protected override void StreamOnce(SampleFeed feed, CancellationToken cancel) =>
        StreamAsync(feed, cancel).GetAwaiter().GetResult();

    private static async Task TryToSendAsync(IGattLink link, byte[] command) =>
        await link.WriteAsync(MyoWire.Commands, command, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static async Task<int?> ReadBatteryAsync(IGattLink link, CancellationToken cancel)
    {
        try
        {
            return await link.ReadAsync(MyoWire.Battery, cancel) is [<= 100 and var percent] ? percent : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    private async Task StreamAsync(SampleFeed feed, CancellationToken cancel)
    {
        await using IGattLink link = newLink();
        await link.ConnectAsync(setup.DeviceAddress, cancel);
        ChannelReader<GattValue> data = await link.SubscribeAsync(
            setup.Acceleration ? [.. MyoWire.Emg, MyoWire.Motion] : MyoWire.Emg,
            cancel
        );
        try
        {
            await link.WriteAsync(MyoWire.Commands, MyoWire.StayAwake(always: true), cancel);
            await link.WriteAsync(MyoWire.Commands, MyoWire.Start(setup.Acceleration), cancel);
            _streaming = link;
            await ReceiveAsync(link, data, feed, cancel);
        }
        finally
        {
            // Left awake, it would run its battery flat.
            _streaming = null;
            await TryToSendAsync(link, MyoWire.Stop);
            await TryToSendAsync(link, MyoWire.StayAwake(always: false));
        }
    }

    private async Task ReceiveAsync(
        IGattLink link,
        ChannelReader<GattValue> data,
        SampleFeed feed,
        CancellationToken cancel
    )
    {
        var gate = new RateGate(
            feed,
            MyoSetup.Layout,
            Description,
            voltsPerUnit: null,
            isLossCounted: false,
            timing.Clock
        );
        var decoder = new MyoDecoder(timing.Clock);
        if (!await new BandStream(feed, timing).RunAsync(data, Take, ended => ReadBatteryAsync(link, ended), cancel))
        {
            throw new IOException($"{Description}: has gone silent; take it off its charger, and move it to wake it");
        }

        bool Take(GattValue notification)
        {
            if (notification.Source == MyoWire.Emg.Length)
            {
                if (MyoWire.AccelerationIn(notification.Bytes) is { } acceleration)
                {
                    feed.ReportAcceleration(acceleration);
                }
            }
            else if (decoder.Decode(notification.Source, notification.Bytes) is (float[] frames, int lost))
            {
                gate.Deliver(frames, lost);
                return true;
            }

            return false;
        }
    }
}
