using System.Numerics.Tensors;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>A network's outputs are scores of the same classes, so one pool of evidence serves both decoders.</summary>
internal sealed class VerdictPool(Profile profile, int? rest) : IOutputPool
{
    private readonly EvidencePool _evidence = new(profile.Labels.Length, profile.FrontEnd) { Rest = rest };
    private readonly float[] _scores = new float[profile.Labels.Length];

    public Recognition AddScores(ReadOnlySpan<float> scores, Calibration calibration)
    {
        TensorPrimitives.Divide(scores, (float)calibration.Temperature, _scores);
        return new(_evidence.Add(scores, calibration), default) { Scores = _scores };
    }

    public Recognition AddNetworkOutputs(ReadOnlySpan<float> outputs, Calibration calibration) =>
        AddScores(outputs, calibration);
}
