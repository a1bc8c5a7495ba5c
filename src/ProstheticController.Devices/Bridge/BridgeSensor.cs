using ProstheticController.Control.Loop;

namespace ProstheticController.Devices.Bridge;

/// <summary>Analogue electrodes on a bridge. Samples pass once its rate has been found right, and for as long as it is.</summary>
internal sealed class BridgeSensor(string path, BridgeWiring wiring) : LinkedSensor
{
    /// <summary>How soon it notices being cancelled. A silent link fails by itself.</summary>
    private static readonly TimeSpan Wait = TimeSpan.FromMilliseconds(50);

    public override string Description => $"bridge on {path}";

    public override string LinkDelay => "about 2 ms on the wire, and up to 16 ms more in an FTDI adapter";

    protected override void StreamOnce(SampleFeed feed, CancellationToken cancel)
    {
        using var share = new LinkShare(path);
        while (share.Link.Await(_ => true, Wait) is null)
        {
            cancel.ThrowIfCancellationRequested();
        }

        // The output may have had the link for a while, and the reports from before now are stale.
        BridgeReport last = share.Link.Latest(Wait);
        wiring.ElectrodesIn(last).RequireMatch(feed.Layout, Description);
        (BridgePace pace, bool isConnected) = (share.Link.Pace, false);
        share.Link.Follow(
            next =>
            {
                if (next.StepsAfter(last) is not (> 0 and int steps))
                {
                    return;
                }

                last = next;
                if (pace.Problem is { } problem)
                {
                    feed.Disconnect(problem);
                    isConnected = false;
                }
                else if (pace.IsKnown)
                {
                    if (!isConnected)
                    {
                        feed.Connect(wiring.ElectrodesIn(next), Description, wiring.VoltsPerCount);
                        isConnected = true;
                    }

                    Deliver(next, missedReports: steps - 1, feed);
                }
            },
            cancel
        );
    }

    private void Deliver(BridgeReport report, int missedReports, SampleFeed feed)
    {
        if (missedReports > 0)
        {
            feed.Lose(missedReports * BridgeReport.Scans);
        }

        float zeroCounts = wiring.HasEnvelopes ? -BridgeReport.MidScaleCounts : 0;
        Span<float> scan = stackalloc float[feed.Layout.Channels];
        for (int at = 0; at < report.Samples.Length; at += report.Layout.Channels)
        {
            for (int channel = 0; channel < scan.Length; channel++)
            {
                scan[channel] = report.Samples[at + channel] - zeroCounts;
            }

            feed.Add(scan);
        }

        feed.Flush();
    }
}
