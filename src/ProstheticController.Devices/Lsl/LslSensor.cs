using ProstheticController.Control.Loop;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Lsl;

/// <summary>An amplifier whose program sends its samples over Lab Streaming Layer.</summary>
internal sealed class LslSensor(LslAddress address, TimeProvider time) : LinkedSensor
{
    private const double LongestPacketMs = 200;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(2);

    /// <summary>A program offers its stream before the amplifier is started, and its first samples must not be missed.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    public override string Description => address.ToString();

    public override string LinkDelay => "not known: the amplifier, its program and the network add theirs";

    protected override void StreamOnce(SampleFeed feed, CancellationToken cancel)
    {
        using var inlet = new LslInlet(address);
        var gate = new RateGate(feed, inlet.Layout, Description, inlet.Unit?.Volts(), isLossCounted: true, time)
        {
            Remedy = "check the rate that its program declares, and the network",
        };
        float[] frames = new float[inlet.Layout.Channels * inlet.Layout.FramesIn(LongestPacketMs)];
        TimeSpan allowed = LongestWait;
        for (long heardAt = time.GetTimestamp(); !cancel.IsCancellationRequested; )
        {
            if (inlet.Read(frames, Patience) is > 0 and int count)
            {
                gate.Deliver(frames.AsSpan(0, count), lostFrames: 0);
                (heardAt, allowed) = (time.GetTimestamp(), LongestSilence);
            }
            else if (time.GetElapsedTime(heardAt) > allowed)
            {
                throw new IOException($"the {address} sends no samples; start the amplifier in its program");
            }
        }
    }
}
