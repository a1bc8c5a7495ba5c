namespace ProstheticController.Signals.Kinds;

/// <summary>Where an envelope sensor's levels lie, in its own unit.</summary>
/// <param name="Zero">What the quietest electrode gives at rest. Anything lower counts as this.</param>
/// <param name="Floor">Is added to a level before its logarithm, so that a faint electrode has little say.</param>
internal sealed record EnvelopeScale(float Zero, float Floor)
{
    /// <summary>Of a firm contraction.</summary>
    private const double FloorShare = 0.2;

    /// <summary>For a sensor that has not been calibrated.</summary>
    public static EnvelopeScale Unknown { get; } = new(0, 1);

    /// <param name="recordings">Raw frames, one after another.</param>
    public static EnvelopeScale Of(IReadOnlyList<float[]> recordings, SensorLayout layout, ChannelSet unused)
    {
        double[][] channels =
        [
            .. from channel in Enumerable.Range(0, layout.Channels)
            where !unused.Contains(channel)
            select recordings
                .SelectMany(frames => frames.Where((_, at) => at % layout.Channels == channel))
                .Where(sample => !FrontEnd.IsLost(sample))
                .Select(sample => (double)sample)
                .DefaultIfEmpty()
                .ToArray(),
        ];
        double zero = channels.Min(samples => OnsetDetector.Quantile(samples, 0.01));
        double firm = channels.Average(samples => OnsetDetector.Quantile(samples, 0.9)) - zero;
        return new((float)zero, (float)Math.Max(FloorShare * firm, 1e-12));
    }
}
