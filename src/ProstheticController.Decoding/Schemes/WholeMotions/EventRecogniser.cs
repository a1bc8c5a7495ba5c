using System.Numerics.Tensors;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Composite;

/// <summary>A whole motion that has just ended.</summary>
/// <param name="Verdict">One of the composite model's labels.</param>
/// <param name="IsFamiliar">It is that motion as it was taught, out of a still arm. The network alone would name any contraction.</param>
public readonly record struct MotionEvent(Verdict Verdict, bool IsFamiliar, TimeSpan Duration)
{
    /// <summary>Why it is not familiar.</summary>
    internal Doubt Doubt { get; init; }
}

/// <summary>Finds whole motions in a stream and names them. It runs on the control thread, and allocates nothing.</summary>
public sealed class EventRecogniser : IDisposable
{
    private readonly CompositeModel _model;
    private readonly AmplitudeTicks _amplitudes;
    private readonly Segmenter _segmenter;
    private readonly MotionImage _image;
    private readonly BackgroundActivity _background = new();
    private readonly StrayMotionFilter _strays;
    private readonly OnnxModel? _network;
    private ChannelSet _missing;
    private Segment? _drawn;
    private bool _lacksAcceleration;

    public EventRecogniser(Profile profile)
    {
        _model = profile.Composite!;
        _amplitudes = new AmplitudeTicks(
            profile.Layout,
            profile.FrontEnd.MainsHz,
            _model.LongestTicks + Segmenter.Margin
        );
        _segmenter = new Segmenter(_model.Levels);
        _image = new MotionImage(profile.Layout.Channels, _model.Scales, _model.Acceleration);
        _strays = new StrayMotionFilter(_model);
        try
        {
            _network = Load(_model, _image);
            _network.Run();
        }
        catch (Exception error)
        {
            Failure = error;
        }
    }

    public bool InMotion => _segmenter.InMotion;

    /// <summary>A motion is waiting for <see cref="Take"/>.</summary>
    public bool HasEnded => _drawn is not null;

    /// <summary>Once the network has thrown, nothing more is recognised.</summary>
    public Exception? Failure { get; private set; }

    public Fallback Fallback =>
        Failure is not null ? Fallback.CompositeFailed
        : _lacksAcceleration ? Fallback.NoAcceleration
        : Fallback.None;

    /// <param name="suspect">Channels that may neither begin a motion nor keep one going.</param>
    /// <param name="failed">Those to leave out of its image too.</param>
    public void Push(ReadOnlySpan<float> emg, ReadOnlySpan<float> acceleration, ChannelSet suspect, ChannelSet failed)
    {
        if (_amplitudes.Push(emg, acceleration))
        {
            long tick = _amplitudes.Count - 1;
            _lacksAcceleration = _model.Acceleration is not null && float.IsNaN(_amplitudes.Acceleration(tick, 0)[0]);
            bool wasInMotion = InMotion;
            Segment? ended = _segmenter.Push(_amplitudes, tick, suspect);
            _background.Push(tick, _segmenter.LatestEnergy, wasInMotion, ended);

            // A fault in the pause after a motion does not touch its image.
            _missing =
                !wasInMotion ? failed
                : _segmenter.IsLoud ? _missing.With(failed)
                : _missing;
            Draw(ended);
        }
    }

    /// <summary>Takes the motion under way as ended, as at the end of a recording.</summary>
    public void End() => Draw(_segmenter.End(_amplitudes));

    /// <summary>Names the motion that has ended since the last call, if one has.</summary>
    public MotionEvent? Take()
    {
        if (_drawn is not { } motion)
        {
            return null;
        }

        _drawn = null;
        if (Classify() is not { } verdict)
        {
            return null;
        }

        Doubt doubt = _strays.Judge(_image, verdict.Label);
        return new(verdict, doubt == Doubt.None, TimeSpan.FromMilliseconds(motion.Length * AmplitudeTicks.TickMs))
        {
            Doubt = doubt,
        };
    }

    public void Dispose() => _network?.Dispose();

    internal static OnnxModel Load(CompositeModel model, MotionImage image) =>
        new(
            model.Onnx,
            [1, image.Pixels.Length / MotionImage.Columns, MotionImage.Columns],
            "scores",
            model.Labels.Length
        );

    private void Draw(Segment? ended)
    {
        if (ended is { } motion && motion.Length <= _model.LongestTicks)
        {
            _image.Draw(_amplitudes, motion, _missing);
            _strays.Take(_amplitudes, motion, _image, _missing, _background);
            _drawn = motion;
        }
    }

    private Verdict? Classify()
    {
        if (Failure is not null || !TensorPrimitives.IsFiniteAll<float>(_image.Pixels))
        {
            return null;
        }

        try
        {
            _image.Pixels.CopyTo(_network!.Input, 0);
            _network.Run();
        }
        catch (Exception error)
        {
            Failure = error;
            return null;
        }

        Span<float> scores = _network.Output;
        int best = TensorPrimitives.IndexOfMax<float>(scores);
        double odds = 0;
        foreach (float score in scores)
        {
            odds += Math.Exp((score - scores[best]) / _model.Calibration.Temperature);
        }

        return double.IsFinite(odds) ? new Verdict(best, (float)(1 / odds)) : null;
    }
}
