using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Control.Stages;

/// <summary>How the electrodes' levels compare with a calibrated pattern.</summary>
/// <param name="Strength">1 at the calibration's level, and in proportion to the signal.</param>
/// <param name="Distance">0 for the same shape at any strength: the spread over the electrodes of log (seen ÷ expected).</param>
internal readonly record struct Likeness(float Strength, float Distance)
{
    /// <summary>An envelope under this many times its floor is too faint to have a say in the shape.</summary>
    private const float FaintFloors = 4;

    /// <param name="levels">Each electrode's mean absolute value, as in both patterns.</param>
    /// <param name="rest">Shows through a gentle contraction. Empty if it is not known.</param>
    /// <param name="missing">Electrodes to leave out.</param>
    /// <param name="envelope">Null for raw EMG.</param>
    public static Likeness Of(
        ReadOnlySpan<float> levels,
        ReadOnlySpan<float> pattern,
        ReadOnlySpan<float> rest,
        ChannelSet missing,
        EnvelopeScale? envelope = null
    )
    {
        (double match, double norm, int count) = (0, double.Epsilon, levels.Length - missing.Count);
        for (int channel = 0; channel < levels.Length; channel++)
        {
            double own = missing.Contains(channel) ? 0 : pattern[channel];
            (match, norm) = (match + (own * levels[channel]), norm + (own * own));
        }

        // The floor keeps the logarithm of a silent electrode finite.
        (double strength, double floor, double sum, double squares) = (
            match / norm,
            envelope is null ? (1e-6 * norm / count) + 1e-60 : Math.Pow(FaintFloors * envelope.Floor, 2),
            0,
            0
        );
        for (int channel = 0; channel < levels.Length; channel++)
        {
            if (!missing.Contains(channel))
            {
                (double seen, double full) = (levels[channel], pattern[channel]);
                double quiet = rest.IsEmpty ? full : Math.Min(rest[channel], full);
                double expected = double.Lerp(quiet * quiet, full * full, Math.Min(1, strength * strength));
                double ratio = Math.Log(((seen * seen) + floor) / (expected + floor)) / 2;
                (sum, squares) = (sum + ratio, squares + (ratio * ratio));
            }
        }

        return new((float)strength, (float)Math.Sqrt(Math.Max(0, (squares - (sum * sum / count)) / count)))
        {
            IsEnvelope = envelope is not null,
        };
    }

    /// <summary>Proportional control after Scheme (2014): 1 at the calibration's effort, and rising with its square.</summary>
    /// <remarks>A clinical electrode has a dead band of its own, so there it rises in proportion, as in a commercial hand.</remarks>
    public float Effort => Math.Min(1, IsEnvelope ? Strength : Strength * Strength);

    private bool IsEnvelope { get; init; }
}
