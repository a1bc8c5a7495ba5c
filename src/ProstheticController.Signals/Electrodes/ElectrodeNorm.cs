using System.Text.Json.Serialization;

namespace ProstheticController.Signals.Electrodes;

/// <summary>What one electrode did during calibration. From Loud to Pinned, the most of a reading, outliers aside.</summary>
/// <param name="Quiet">Its level at rest, and at least half a count.</param>
/// <param name="Typical">Its RMS over all motions.</param>
/// <param name="Roughness">While its muscle was at work; at rest any channel is rough.</param>
/// <param name="Pinned">Likewise.</param>
/// <param name="Count">The smallest step of its converter.</param>
/// <param name="Leads">For each channel, the logarithm of the most by which this one was louder than that.</param>
public sealed record ElectrodeNorm(
    float Quiet,
    float Typical,
    float Loud,
    float Roughness,
    float Hum,
    float Drift,
    float Pinned,
    float Count,
    float[] Leads
)
{
    private const double Most = 0.995;

    /// <summary>The most of an envelope's, while its muscle was at work. Null for raw EMG, and in a profile from before version 0.2.0.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal float? Jitter { get; init; }

    /// <param name="recordings">Raw frames, one after another.</param>
    public static ElectrodeNorm[] Measure(
        IEnumerable<float[]> recordings,
        SensorLayout layout,
        FrontEndSettings settings
    )
    {
        List<Reading[]> readings = [];
        float[] counts = new float[layout.Channels];
        foreach (float[] frames in recordings)
        {
            NarrowCounts(frames, counts);
            var frontEnd = new FrontEnd(layout, settings);
            var meter = new ElectrodeMeter(layout, settings);
            for (int at = 0, lostAt = int.MinValue; at < frames.Length; at += layout.Channels)
            {
                frontEnd.Push(frames.AsSpan(at, layout.Channels));
                lostAt = frontEnd.Lost.IsEmpty ? lostAt : at;
                if (meter.Push(frontEnd) && at > lostAt + (layout.FramesIn(200) * layout.Channels))
                {
                    readings.Add(meter.Readings.ToArray());
                }
            }
        }

        return Summarise(readings, counts, settings.KindAt(layout).IsSmooth);
    }

    /// <summary>The resting level is added, so that noise at rest, when it is a count or two, cannot make a lead.</summary>
    internal float Loudness(float level) => MathF.Log(level + Quiet);

    /// <summary>Keeps, for each channel, the smallest step that it has made: one count of its converter.</summary>
    private static void NarrowCounts(float[] frames, float[] counts)
    {
        for (int at = counts.Length; at < frames.Length; at++)
        {
            float step = Math.Abs(frames[at] - frames[at - counts.Length]);
            ref float count = ref counts[at % counts.Length];
            count = step is > 0 and < 1e15f && (count == 0 || step < count) ? step : count;
        }
    }

    private static ElectrodeNorm[] Summarise(List<Reading[]> readings, float[] counts, bool isSmooth)
    {
        static float Quantile(IEnumerable<float> values, double share) =>
            (float)OnsetDetector.Quantile(values.Select(value => (double)value).DefaultIfEmpty(), share);

        ElectrodeNorm[] norms =
        [
            .. Enumerable
                .Range(0, counts.Length)
                .Select(channel =>
                {
                    Reading[] own = [.. readings.Select(all => all[channel]).DefaultIfEmpty()];
                    float typical = (float)Math.Sqrt(own.Average(reading => (double)reading.Level * reading.Level));
                    Reading[] working = [.. own.Where(reading => reading.Level > typical / 2)];
                    return new ElectrodeNorm(
                        Quiet: Math.Max(
                            Quantile(own.Select(reading => reading.Level), 0.03),
                            Math.Max(counts[channel] / 2, 1e-3f * typical)
                        ) + 1e-30f,
                        typical,
                        Loud: Quantile(own.Select(reading => reading.Level), Most),
                        Roughness: Quantile(working.Select(reading => reading.Roughness), Most),
                        Hum: Quantile(own.Select(reading => reading.Hum), Most),
                        Drift: Quantile(own.Select(reading => reading.Drift), Most),
                        Pinned: Quantile(working.Select(reading => reading.Pinned), Most),
                        Count: counts[channel],
                        Leads: []
                    )
                    {
                        Jitter = isSmooth ? Quantile(working.Select(reading => reading.Jitter), Most) : null,
                    };
                }),
        ];

        float[][] loudness =
        [
            .. norms.Select((norm, channel) => readings.Select(all => norm.Loudness(all[channel].Level)).ToArray()),
        ];
        return
        [
            .. norms.Select(
                (norm, channel) =>
                    norm with
                    {
                        Leads =
                        [
                            .. loudness.Select(other => Quantile(loudness[channel].Zip(other, (a, b) => a - b), Most)),
                        ],
                    }
            ),
        ];
    }
}
