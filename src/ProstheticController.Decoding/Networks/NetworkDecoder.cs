using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>A profile's ONNX network on z-scored windows.</summary>
internal sealed class NetworkDecoder : IDecoder
{
    private readonly ChannelStatistics _statistics;
    private readonly OnnxModel _model;
    private readonly Discriminants? _lastLayer;
    private readonly int _turn;

    public NetworkDecoder(Profile profile)
        : this(profile, profile.Network!.LastLayerRefitted)
    {
        _lastLayer = profile.Network.LastLayerRefitted ? new Discriminants(profile.Network.Features!) : null;
    }

    private NetworkDecoder(Profile profile, bool givesFeatures)
    {
        (_statistics, _turn) = (profile.Statistics, profile.Network!.Turn);
        long[] shape = [1, profile.Layout.Channels, profile.Layout.FramesIn(profile.FrontEnd.WindowMs)];
        _model = givesFeatures
            ? new OnnxModel(profile.Network.Onnx, shape, "features", outputs: null)
            : new OnnxModel(profile.Network.Onnx, shape, "scores", profile.Labels.Length);
    }

    public int Outputs => _model.Output.Length;

    /// <summary>Makes one that gives, in place of scores, what enters the last layer.</summary>
    public static NetworkDecoder ForFeatures(Profile profile) => new(profile, givesFeatures: true);

    public void Decode(Window window, Span<float> scores)
    {
        _statistics.Standardise(window, _model.Input, _turn);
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

    public void Dispose() => _model.Dispose();
}
