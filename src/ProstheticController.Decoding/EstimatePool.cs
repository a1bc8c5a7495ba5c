using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>Gives a regressor's estimates, smoothed, from a network's outputs or from the scores of target classes.</summary>
internal sealed class EstimatePool(RegressionModel model, FrontEndSettings frontEnd)
{
    private readonly EvidencePool _evidence = new(model.Targets.Length, frontEnd, trust: 1);
    private readonly float[] _expected = new float[model.Dofs.Length];
    private readonly float _freshShare = (float)(1 - Math.Exp(-frontEnd.StepMs / Math.Max(model.SmoothingMs, 1e-3)));
    private readonly (float Centre, float Reach)[] _scales = model.NetworkScales();
    private DofValues _smoothed;

    public DofValues Latest => _smoothed;

    /// <summary>Takes the mean of the classes' targets, each weighted by its probability.</summary>
    public DofValues AddScores(ReadOnlySpan<float> scores, Calibration calibration)
    {
        _evidence.Pool(scores, calibration.Temperature);
        Array.Clear(_expected);
        for (int label = 0; label < scores.Length; label++)
        {
            for (int dof = 0; dof < _expected.Length; dof++)
            {
                _expected[dof] += (float)(_evidence.Belief[label] * model.Targets[label][dof]);
            }
        }

        return Add(_expected);
    }

    /// <summary>Takes what a network gave.</summary>
    public DofValues AddOutputs(ReadOnlySpan<float> outputs)
    {
        for (int dof = 0; dof < _expected.Length; dof++)
        {
            _expected[dof] = _scales[dof].Centre + (_scales[dof].Reach * outputs[dof]);
        }

        return Add(_expected);
    }

    private DofValues Add(ReadOnlySpan<float> estimates)
    {
        for (int dof = 0; dof < estimates.Length; dof++)
        {
            _smoothed[dof] = float.Lerp(_smoothed[dof], estimates[dof], _freshShare);
        }

        return _smoothed;
    }
}
