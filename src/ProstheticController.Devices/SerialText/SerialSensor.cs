using ProstheticController.Control.Loop;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Devices.SerialText;

/// <summary>Any board that prints a line of numbers for each sample.</summary>
internal sealed class SerialSensor(SerialAddress address, TimeProvider time) : LinkedSensor
{
    /// <summary>Long, since opening the port again restarts the sketch, which may be slow to set itself up.</summary>
    private static readonly TimeSpan ReopenAfter = TimeSpan.FromSeconds(10);

    public override string Description => address.ToString();

    public override string LinkDelay => "one line on the wire, and up to 16 ms more in an FTDI adapter";

    protected override void StreamOnce(SampleFeed feed, CancellationToken cancel)
    {
        using var port = new Tty(address.Path, address.Baud, cancel);
        var relay = new SerialRelay(address, feed, time);
        for (long heardAt = time.GetTimestamp(); time.GetElapsedTime(heardAt) < ReopenAfter; )
        {
            ReadOnlySpan<byte> bytes = port.Read(SerialRelay.Silence);
            heardAt = bytes.IsEmpty ? heardAt : time.GetTimestamp();
            relay.Take(bytes);
        }

        throw new IOException(relay.Complaint);
    }
}
