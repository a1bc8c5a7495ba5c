using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>Linear discriminants on <see cref="CovarianceFeatures"/>.</summary>
internal sealed class CovarianceDecoder(Profile profile) : IDecoder
{
    private readonly CovarianceFeatures _features = new(
        profile.Layout,
        profile.FrontEnd,
        profile.Statistics.TypicalPower()
    );
    private readonly Discriminants _discriminants = new(profile.Covariance.Classes);
    private readonly float[] _values = new float[CovarianceFeatures.CountFor(profile.Layout.Channels)];

    public void Decode(Window window, Span<float> scores)
    {
        _features.Compute(window, _values);
        _discriminants.Score(_values, scores);
    }

    public void Dispose() { }
}
