namespace ProstheticController.Signals.Electrodes;

/// <summary>Finds neighbours that give one and the same signal, as when sweat has joined them.</summary>
internal sealed class BridgedPairs(SensorLayout layout)
{
    private const double MemoryMs = 100;

    /// <summary>Of their power. Neighbours over one muscle differ by several times as much.</summary>
    private const float MostDifference = 0.005f;

    /// <summary>As a logarithm. A pair of which neither led the other by more was joined in the calibration too.</summary>
    private const float LeastLead = 0.05f;

    /// <summary>For each electrode and the next round the ring.</summary>
    private readonly (double Power, double Difference)[] _pairs = new (double, double)[
        layout.Channels > 2 ? layout.Channels : layout.Channels - 1
    ];

    private readonly double _freshShare = 1.0 / layout.FramesIn(MemoryMs);

    /// <summary>Takes each filtered frame.</summary>
    public void Push(ReadOnlySpan<float> frame)
    {
        for (int pair = 0; pair < _pairs.Length; pair++)
        {
            // The offset, far below any signal, keeps a silent pair's sums out of the slow denormal numbers.
            (double own, double next) = (frame[pair], frame[After(pair)]);
            ref (double Power, double Difference) sums = ref _pairs[pair];
            sums.Power += _freshShare * ((own * own) + (next * next) + 1e-100 - sums.Power);
            sums.Difference += _freshShare * (((own - next) * (own - next)) + 1e-100 - sums.Difference);
        }
    }

    public ChannelSet Find(ElectrodeNorm[] norms)
    {
        ChannelSet bridged = default;
        for (int pair = 0; pair < _pairs.Length; pair++)
        {
            (int next, (double power, double difference)) = (After(pair), _pairs[pair]);

            // Two coarse electrodes at rest can agree by chance.
            bool isBridged =
                difference < MostDifference * power
                && power > norms[pair].Count * norms[pair].Count
                && Math.Max(norms[pair].Leads[next], norms[next].Leads[pair]) > LeastLead;
            bridged = isBridged ? bridged.With(pair).With(next) : bridged;
        }

        return bridged;
    }

    private int After(int channel) => (channel + 1) % layout.Channels;
}
