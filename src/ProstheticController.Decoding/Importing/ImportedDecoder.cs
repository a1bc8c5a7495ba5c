using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Importing;

/// <summary>Runs a model that its user has trained, on windows as they were exported.</summary>
internal sealed class ImportedDecoder : IDecoder
{
    /// <summary>Forests and saturated softmaxes give a probability of exactly 0, whose logarithm is no score.</summary>
    private const float LeastProbability = 1e-9f;

    private readonly ModelBinding _binding;
    private readonly NetworkFeed _feed;
    private readonly OnnxModel _model;
    private readonly float[] _window;
    private readonly bool _isClassifier;

    public ImportedDecoder(Profile profile)
    {
        (_binding, _feed, _isClassifier) = (profile.Network!.Binding!, new(profile), profile.Regression is null);
        _window = new float[profile.Layout.Channels * _feed.Width];
        _model = new OnnxModel(profile.Network.Onnx, _binding.InputShape, _binding.OutputName, _binding.OutputShape);
    }

    public TimeSpan? InferenceTime => _model.RunTime;

    /// <summary>The score of a class that has this probability.</summary>
    public static float ScoreOf(float probability) => MathF.Log(Math.Max(probability, LeastProbability));

    public void Decode(Window window, Span<float> scores)
    {
        _feed.Write(window, _binding.IsTimeFirst ? _window : _model.Input);
        for (int at = 0; _binding.IsTimeFirst && at < _window.Length; at++)
        {
            (int channel, int sample) = Math.DivRem(at, window.Length);
            _model.Input[(sample * window.Channels) + channel] = _window[at];
        }

        _model.Run();
        for (int at = 0; at < scores.Length; at++)
        {
            float given = _model.Output[at];
            scores[at] =
                _binding.GivesProbabilities ? ScoreOf(given)
                : _isClassifier && float.IsNegativeInfinity(given) ? MathF.Log(float.Epsilon)
                : given;
        }
    }

    public void Dispose() => _model.Dispose();
}
