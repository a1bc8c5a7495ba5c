using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>A profile's ONNX network on z-scored windows.</summary>
internal sealed class NetworkDecoder(Profile profile) : IDecoder
{
    private readonly OnnxModel _model = new(
        profile.Network!.Onnx,
        [1, profile.Layout.Channels, profile.Layout.FramesIn(profile.FrontEnd.WindowMs)],
        profile.Labels.Length
    );

    public void Decode(Window window, Span<float> scores)
    {
        profile.Statistics.Standardise(window, _model.Input);
        _model.Run();
        _model.Output.CopyTo(scores);
    }

    public void Dispose() => _model.Dispose();
}
