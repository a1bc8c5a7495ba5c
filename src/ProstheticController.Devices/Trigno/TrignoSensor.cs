using ProstheticController.Control.Loop;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Trigno;

/// <summary>Delsys Trigno sensors, through the TCP ports of the Trigno Control Utility.</summary>
/// <param name="time">Against which the rate is measured.</param>
internal sealed class TrignoSensor(TrignoAddress address, Patience patience, TimeProvider time) : LinkedSensor
{
    private const double VoltsPerUnit = 1;

    private readonly Dictionary<string, string> _owed = [];
    private TrignoAddress _address = address;

    public override string Description => _address.ToString();

    public override string LinkDelay => "the base station's own delay and the network's; neither shows from here";

    protected override void StreamOnce(SampleFeed feed, CancellationToken cancel)
    {
        using var server = new CommandPort(_address, _owed, cancel);
        StreamDescription description = StreamDescription.Take(server, _address, feed.Layout);
        var layout = new SensorLayout(description.Indices.Length, description.RateHz ?? feed.Layout.RateHz);
        layout.RequireMatch(feed.Layout, Description);

        // Otherwise a spare sensor could, after a reconnection, take the channel of one that had run flat.
        _address = _address with { Sensors = [.. description.Sensors.Select(sensor => sensor.Slot)] };

        using var stream = new TrignoStream(server, _address, description, patience);
        stream.Start(cancel);
        Relay(stream, new StreamHealth(_address, description, layout, time), layout, feed, cancel);
    }

    private void Relay(
        TrignoStream stream,
        StreamHealth health,
        SensorLayout layout,
        SampleFeed feed,
        CancellationToken cancel
    )
    {
        bool connected = false;
        while (!cancel.IsCancellationRequested)
        {
            stream.Read(Deliver, cancel);
            feed.Flush();
            health.EndPacket();
            if (stream.Acceleration.Length > 0)
            {
                feed.ReportAcceleration(stream.Acceleration);
            }

            if (health.Problem is { } problem)
            {
                feed.Disconnect(problem);
                connected = false;
            }
        }

        void Deliver(ReadOnlySpan<float> frame)
        {
            health.Add(frame);
            if (!connected && health.Problem is null)
            {
                feed.Connect(layout, Description, VoltsPerUnit);
                connected = true;
            }

            // The gate sees for itself that zeros are flat, but rows at a wrong rate would pass for muscle.
            if (health.Rate.IsWrong)
            {
                feed.Lose(1);
            }
            else
            {
                feed.Add(frame);
            }
        }
    }
}
