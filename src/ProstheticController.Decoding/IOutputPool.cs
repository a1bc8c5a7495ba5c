using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding;

/// <summary>Turns a stream of the decoders' outputs into recognitions, on the control thread.</summary>
internal interface IOutputPool
{
    /// <summary>Takes the scores of the profile's Gaussian classes.</summary>
    Recognition AddScores(ReadOnlySpan<float> scores, Calibration calibration);

    /// <summary>Takes what the profile's network gave.</summary>
    Recognition AddNetworkOutputs(ReadOnlySpan<float> outputs, Calibration calibration);
}
