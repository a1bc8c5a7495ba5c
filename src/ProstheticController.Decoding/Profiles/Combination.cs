namespace ProstheticController.Decoding.Profiles;

/// <summary>How a classifier's network and its closed form decide together.</summary>
/// <param name="NetworkShare">The network's weight, from 0 to 1; the closed form has the rest.</param>
/// <param name="Calibration">Of the combined scores.</param>
internal sealed record Combination(double NetworkShare, Calibration Calibration)
{
    /// <summary>Each decoder's scores are first divided by its own temperature, so that both are on one scale.</summary>
    /// <param name="unmoved">
    /// The closed form's scores before the learner moved its classes. The network is taken to err as they do, so its
    /// scores get the same correction.
    /// </param>
    public void Combine(
        ReadOnlySpan<float> network,
        Calibration ofNetwork,
        ReadOnlySpan<float> closedForm,
        ReadOnlySpan<float> unmoved,
        Calibration ofClosedForm,
        Span<float> scores
    )
    {
        for (int label = 0; label < scores.Length; label++)
        {
            double corrected =
                (network[label] / ofNetwork.Temperature)
                + ((closedForm[label] - unmoved[label]) / ofClosedForm.Temperature);
            scores[label] = (float)double.Lerp(closedForm[label] / ofClosedForm.Temperature, corrected, NetworkShare);
        }
    }

    /// <summary>
    /// Readies combined scores for the intent model, which was trained on the closed form's. The network's leads are smaller,
    /// so they are added to those, and do not thin them. The closed form alone says how far the best motion leads rest,
    /// since the network is slower to tell a gentle contraction from that.
    /// </summary>
    public void ScaleAsClosedForm(
        Span<float> scores,
        ReadOnlySpan<float> closedForm,
        Calibration ofClosedForm,
        int? rest
    )
    {
        (float best, float closedBest) = (float.NegativeInfinity, float.NegativeInfinity);
        for (int label = 0; label < scores.Length; label++)
        {
            scores[label] /= (float)Math.Max(1 - NetworkShare, NetworkShare);
            if (label != rest)
            {
                (best, closedBest) = (Math.Max(best, scores[label]), Math.Max(closedBest, closedForm[label]));
            }
        }

        if (rest is { } at)
        {
            scores[at] = best + (float)((closedForm[at] - closedBest) / ofClosedForm.Temperature);
        }
    }
}
