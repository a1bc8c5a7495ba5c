using System.Diagnostics;
using System.Numerics;

namespace ProstheticController.Devices.Trigno;

/// <summary>How long the EMG port may be silent, before its first bytes and after them.</summary>
internal sealed record Patience(TimeSpan FirstData, TimeSpan Streaming)
{
    /// <summary>A base takes about 2 s to start its sensors. The gate has stopped the limb long before either.</summary>
    public static Patience Usual { get; } = new(TimeSpan.FromSeconds(6), TimeSpan.FromSeconds(1));
}

/// <summary>The data ports of one acquisition, narrowed to the surveyed sensors.</summary>
internal sealed class TrignoStream(
    CommandPort server,
    TrignoAddress address,
    StreamDescription description,
    Patience patience
) : IDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly RowReader _emgRows = new(TrignoAddress.Slots);
    private readonly RowReader _motionRows = new(TrignoAddress.Slots * description.Ports.MotionColumns);
    private readonly float[] _frame = new float[description.Indices.Length];
    private TcpLink? _emg;
    private TcpLink? _motion;
    private bool _flowing;

    /// <summary>The latest of each sensor, in g; empty if none was asked for.</summary>
    public Vector3[] Acceleration { get; private set; } = [];

    /// <summary>Opens the data ports first, so that the first byte on each begins a row.</summary>
    public void Start(CancellationToken cancel)
    {
        _emg = new TcpLink(address, description.Ports.Emg, cancel);
        _motion = address.WantsAcceleration ? new TcpLink(address, description.Ports.Motion, cancel) : null;
        server.Start();
    }

    /// <summary>Waits for a packet, and hands over each frame that it completes, in volts.</summary>
    /// <exception cref="IOException">The stream has ended or fallen silent.</exception>
    public void Read(Action<ReadOnlySpan<float>> take, CancellationToken cancel)
    {
        for (ReadOnlySpan<byte> bytes = AwaitEmg(cancel); _emgRows.TryComplete(ref bytes); take(_frame))
        {
            // Until it is known which column is whose, they are all silent.
            description.Base.Observe(_emgRows);
            for (int channel = 0; channel < _frame.Length && description.Base.First is { } first; channel++)
            {
                _frame[channel] = _emgRows[description.Indices[channel] - first];
            }
        }

        for (var bytes = _motion is null ? [] : _motion.Read(TimeSpan.Zero); _motionRows.TryComplete(ref bytes); )
        {
            Acceleration = description.Base.First is { } first
                ? [.. description.Sensors.Select(sensor => AccelerationAt(sensor.Index - first))]
                : [];
        }
    }

    public void Dispose()
    {
        _emg?.Dispose();
        _motion?.Dispose();
    }

    private Vector3 AccelerationAt(int column)
    {
        int x = column * description.Ports.MotionColumns;
        return new Vector3(_motionRows[x], _motionRows[x + 1], _motionRows[x + 2]);
    }

    private ReadOnlySpan<byte> AwaitEmg(CancellationToken cancel)
    {
        TimeSpan limit = _flowing ? patience.Streaming : patience.FirstData;
        for (long since = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(since) < limit; )
        {
            cancel.ThrowIfCancellationRequested();
            server.Overhear();
            if (_emg!.Read(Glance) is [_, ..] bytes)
            {
                _flowing = true;
                return bytes;
            }
        }

        throw new IOException(
            _flowing
                ? $"{address}: the stream fell silent for {limit.TotalSeconds} s; check the network and the base's USB cable"
                : $"{address}: no data came within {limit.TotalSeconds} s of starting; switch off the utility's start trigger"
        );
    }
}
