using ProstheticController.Signals;

namespace ProstheticController.Devices.Trigno;

/// <summary>Finds what is wrong with a stream that keeps flowing: sensors that send only zeros, and a wrong rate.</summary>
internal sealed class StreamHealth(
    TrignoAddress address,
    StreamDescription description,
    SensorLayout layout,
    TimeProvider time
)
{
    /// <summary>A live sensor's noise never rounds to zero for this long.</summary>
    private const double SilenceMs = 200;

    private readonly int[] _slots =
    [
        .. description.Sensors.SelectMany(sensor => sensor.Indices.Select(_ => sensor.Slot)),
    ];
    private readonly long[] _lastHeard = new long[layout.Channels];
    private readonly RateCheck _exact = CheckOf(layout.RateHz, time);
    private readonly RateCheck _rough = RateCheck.Quick(layout.RateHz, tolerance: 0.2, time);
    private long _rows;

    /// <summary>A rate that is far off is found within a second or so, and a slip within four.</summary>
    public RateCheck Rate => _rough.IsWrong ? _rough : _exact;

    /// <summary>Why the stream as a whole is of no use, if so. Electrodes that fail singly are the decoder's concern.</summary>
    public string? Problem => _lastHeard.All(IsLongAgo) ? Silence("every sensor") : WrongRate;

    /// <summary>Names the sensors that send only zeros, if any.</summary>
    public string? SilentSensors =>
        _slots.Where((_, channel) => IsLongAgo(_lastHeard[channel])).Distinct().ToArray() is [_, ..] slots
            ? Silence($"sensor {string.Join(", ", slots)}")
            : null;

    private string? WrongRate =>
        Rate.IsWrong ? $"{address}: {Rate.Mismatch}; check the sensors' modes in the utility, and the network" : null;

    /// <summary>Its tolerance tells 27 rows a frame from 26, which is the smallest known slip.</summary>
    public static RateCheck CheckOf(double rateHz, TimeProvider time) =>
        new(rateHz, tolerance: 0.025, span: TimeSpan.FromSeconds(1), time);

    public void Add(ReadOnlySpan<float> frame)
    {
        _rows++;
        for (int channel = 0; channel < frame.Length; channel++)
        {
            _lastHeard[channel] = frame[channel] == 0 ? _lastHeard[channel] : _rows;
        }
    }

    public void EndPacket()
    {
        _exact.Count(_rows);
        _rough.Count(_rows);
    }

    private bool IsLongAgo(long row) => _rows - row >= layout.FramesIn(SilenceMs);

    private string Silence(string who) =>
        $"{address}: only zeros come from {who}; check that each is charged, undocked, in range and paired in that slot";
}
