using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>Makes a network's input, [channels, width], from a window's z-scores, for training and live alike.</summary>
internal sealed class NetworkFeed
{
    /// <summary>Xia's number.</summary>
    private const int SpectralBands = 20;

    private readonly Action<ReadOnlySpan<float>, Span<float>> _describe;
    private readonly float[] _scores;
    private Profile _profile;

    public NetworkFeed(Profile profile)
    {
        _profile = profile;
        (int length, double rateHz) = (profile.Layout.FramesIn(profile.FrontEnd.WindowMs), profile.Layout.RateHz);
        double topHz = profile.FrontEnd.TopHz(rateHz);
        _scores = new float[profile.Layout.Channels * length];
        NetworkInput input = DecoderKind.Named(profile.Decoder).Input;
        (Width, _describe) = input switch
        {
            NetworkInput.TimeDomainFeatures => (
                TimeDomainFeatures.Count,
                new TimeDomainFeatures(length, rateHz, topHz).Compute
            ),
            NetworkInput.SpectrumAndState => (
                SpectralBands,
                new Spectrum(length, rateHz, SpectralBands, topHz).Compute
            ),
            _ => (length, (Action<ReadOnlySpan<float>, Span<float>>)((samples, copy) => samples.CopyTo(copy))),
        };
    }

    public int Width { get; }

    /// <inheritdoc cref="IDecoder.Follow"/>
    public void Follow(Profile adapted) => _profile = adapted;

    public void Write(Window window, Span<float> input)
    {
        _profile.Statistics.Standardise(window, _scores, _profile.Network?.Placement ?? default);
        for (int channel = 0; channel < window.Channels; channel++)
        {
            _describe(_scores.AsSpan(channel * window.Length, window.Length), input.Slice(channel * Width, Width));
        }
    }
}
