using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>Linear discriminants on the features of the profile's kind of signal.</summary>
internal sealed class CovarianceDecoder : IDecoder
{
    private readonly IFeatures _features;
    private readonly Headroom _headroom;
    private readonly Discriminants _discriminants;
    private readonly float[] _values;

    public CovarianceDecoder(Profile profile)
    {
        _features = profile.NewFeatures(CovarianceForm.Logarithm);
        _headroom = new(profile, profile.Covariance.Classes);
        (_discriminants, _values) = (new(_headroom.Classes), new float[_headroom.Classes.Size]);
    }

    public void Decode(Window window, Span<float> scores)
    {
        _features.Compute(window, _values);
        _discriminants.Score(_values, _headroom.Scores);
        _headroom.Fold(scores);
    }

    public void Dispose() { }
}
