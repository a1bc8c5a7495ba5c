using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>A network's outputs are scores of the same classes, so one pool of evidence serves both decoders.</summary>
internal sealed class VerdictPool(Profile profile, int? rest) : IOutputPool
{
    /// <summary>The time constant of the margin between motions.</summary>
    private const double MarginMs = 180;

    private readonly EvidencePool _evidence = new(profile.Labels.Length, profile.FrontEnd) { Rest = rest };
    private readonly float _freshShare = (float)(1 - Math.Exp(-profile.FrontEnd.StepMs / MarginMs));
    private readonly float[] _recent = new float[profile.Labels.Length];

    public Recognition AddScores(ReadOnlySpan<float> scores, Calibration calibration) =>
        new(_evidence.Add(scores, calibration), default)
        {
            Leader = FindLeader(scores, (float)calibration.Temperature),
        };

    public Recognition AddNetworkOutputs(ReadOnlySpan<float> outputs, Calibration calibration) =>
        AddScores(outputs, calibration);

    /// <summary>Pooled confidence grows on the slightest steady lead. The margin does not, so it shows a close call.</summary>
    private (int Label, float Margin) FindLeader(ReadOnlySpan<float> scores, float temperature)
    {
        (int leader, float best, float second) = (0, float.NegativeInfinity, float.NegativeInfinity);
        for (int label = 0; label < _recent.Length; label++)
        {
            float score = _recent[label] = float.Lerp(_recent[label], scores[label] / temperature, _freshShare);
            if (label != rest)
            {
                (leader, best, second) = score > best ? (label, score, best) : (leader, best, Math.Max(second, score));
            }
        }

        return (leader, best - second);
    }
}
