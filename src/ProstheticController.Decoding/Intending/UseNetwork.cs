namespace ProstheticController.Decoding.Intending;

/// <summary>
/// The wearer's own small network, which scores rest and each motion from the recent levels. It sees them only as compared
/// with the motions' patterns, so it follows a turned band and the learner as those do. It allocates nothing once made.
/// </summary>
internal sealed class UseNetwork(UseModel model, MotionPatterns motions)
{
    public const int HiddenUnits = 32;

    private readonly UseInputs _inputs = new(motions);
    private readonly Dense _hidden = new(model.Hidden!);
    private readonly Dense _output = new(model.Output!);

    /// <summary>Writes the log likelihood of rest and then of each motion, up to a constant.</summary>
    public void Score(RecentLevels recent, Span<float> scores)
    {
        Span<float> inputs = stackalloc float[_hidden.Inputs];
        Span<float> hidden = stackalloc float[_hidden.Width];
        Span<float> outputs = stackalloc float[_output.Width];
        _inputs.Write(recent, inputs);
        _hidden.Rectify(inputs, hidden);
        _output.Apply(hidden, outputs);
        outputs[.._output.Outputs].CopyTo(scores);
    }
}

/// <summary>For each span, how loud the electrodes are, and how far their shape goes towards that of rest and of each motion.</summary>
internal sealed class UseInputs
{
    private readonly float _floor;
    private readonly int[] _used;

    /// <summary>Each electrode's log level, as a mean over rest and the motions.</summary>
    private readonly float[] _usual;

    /// <summary>Each one's own, measured from that.</summary>
    private readonly float[][] _shapes;

    public UseInputs(MotionPatterns motions)
    {
        (_floor, _used) = (motions.Floor, motions.Used);
        float[][] logs = [.. motions.Patterns.Prepend(motions.Rest).Select(levels => levels.Select(Log).ToArray())];
        _usual = [.. logs[0].Select((_, channel) => logs.Average(each => each[channel]))];
        _shapes = [.. logs.Select(each => each.Zip(_usual, (own, usual) => own - usual).ToArray())];
    }

    public static int CountFor(int motions) => RecentLevels.Spans * (motions + 2);

    public void Write(RecentLevels recent, Span<float> inputs)
    {
        Span<float> seen = stackalloc float[_usual.Length];
        float count = Math.Max(1, _used.Length);
        for (int span = 0, at = 0; span < RecentLevels.Spans; span++)
        {
            ReadOnlySpan<float> levels = recent[span];
            float mean = 0;
            foreach (int channel in _used)
            {
                mean += (seen[channel] = Log(levels[channel]) - _usual[channel]) / count;
            }

            inputs[at++] = mean;
            foreach (float[] shape in _shapes)
            {
                float sum = 0;
                foreach (int channel in _used)
                {
                    sum += (seen[channel] - mean) * shape[channel];
                }

                inputs[at++] = sum / count;
            }
        }
    }

    private float Log(float level) => MathF.Log(level + _floor);
}
