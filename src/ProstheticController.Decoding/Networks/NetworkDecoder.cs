using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>A profile's ONNX network.</summary>
internal sealed class NetworkDecoder : IDecoder
{
    private readonly NetworkFeed _feed;
    private readonly OnnxModel _model;
    private readonly Discriminants? _lastLayer;

    public NetworkDecoder(Profile profile)
        : this(profile, profile.Network!.LastLayerRefitted)
    {
        _lastLayer = profile.Network.LastLayerRefitted ? new Discriminants(profile.Network.Features!) : null;
    }

    private NetworkDecoder(Profile profile, bool givesFeatures)
    {
        _feed = new NetworkFeed(profile);
        long[] shape = [1, profile.Layout.Channels, _feed.Width];
        _model = givesFeatures
            ? new OnnxModel(profile.Network!.Onnx, shape, "features", outputs: null)
            : new OnnxModel(
                profile.Network!.Onnx,
                shape,
                "scores",
                WindowSchemeModel.Of(profile).NetworkOutputs(profile)
            );
    }

    public int Outputs => _model.Output.Length;

    public TimeSpan? InferenceTime => _model.RunTime;

    /// <summary>Makes one that gives, in place of scores, what enters the last layer.</summary>
    public static NetworkDecoder ForFeatures(Profile profile) => new(profile, givesFeatures: true);

    public void Decode(Window window, Span<float> scores)
    {
        _feed.Write(window, _model.Input);
        _model.Run();
        if (_lastLayer is null)
        {
            _model.Output.CopyTo(scores);
        }
        else
        {
            _lastLayer.Score(_model.Output, scores);
        }
    }

    public void Follow(Profile adapted) => _feed.Follow(adapted);

    public void Reset() => _model.Reset();

    public void Dispose() => _model.Dispose();
}
