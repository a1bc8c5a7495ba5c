namespace ProstheticController.Signals.Kinds;

/// <summary>Describes a window of envelopes by each channel's log power, which is all that an envelope keeps of a muscle.</summary>
/// <param name="floor">As in <see cref="EnvelopeScale"/>.</param>
/// <param name="typicalPower">The variance of the calibration signal; dividing by it removes the unit.</param>
internal sealed class LevelFeatures(float floor, double typicalPower) : IFeatures
{
    private readonly double _unit = Math.Log(typicalPower);

    public void Compute(Window window, Span<float> features)
    {
        for (int channel = 0; channel < window.Channels; channel++)
        {
            features[channel] = Of(window.MeanAbsolute(channel));
        }
    }

    /// <summary>What the features would be if every level were this many times as high.</summary>
    public float[] Scaled(float[] features, double factor) =>
        [.. features.Select(feature => Of(factor * Math.Max(0, Math.Exp((feature + _unit) / 2) - floor)))];

    private float Of(double level) => (float)((2 * Math.Log(level + floor)) - _unit);
}
