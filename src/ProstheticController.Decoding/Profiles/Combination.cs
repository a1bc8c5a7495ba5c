namespace ProstheticController.Decoding.Profiles;

/// <summary>How a classifier's network and its closed form decide together.</summary>
/// <param name="NetworkShare">The network's weight, from 0 to 1; the closed form has the rest.</param>
/// <param name="Calibration">Of the combined scores.</param>
internal sealed record Combination(double NetworkShare, Calibration Calibration)
{
    /// <summary>Each decoder's scores are first divided by its own temperature, so that both are on one scale.</summary>
    public void Combine(
        ReadOnlySpan<float> network,
        Calibration ofNetwork,
        ReadOnlySpan<float> closedForm,
        Calibration ofClosedForm,
        Span<float> scores
    )
    {
        (double first, double second) = (
            NetworkShare / ofNetwork.Temperature,
            (1 - NetworkShare) / ofClosedForm.Temperature
        );
        for (int label = 0; label < scores.Length; label++)
        {
            scores[label] = (float)((first * network[label]) + (second * closedForm[label]));
        }
    }
}
