using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>Gives a regressor's estimates, smoothed, from a network's outputs or from the scores of target classes.</summary>
internal sealed class EstimatePool : IOutputPool
{
    private const double StateFillsMs = 120;

    private readonly float[][] _targets;
    private readonly EvidencePool _evidence;
    private readonly float[] _fresh;
    private readonly float _freshShare;
    private readonly (float Centre, float Reach)[] _scales;
    private readonly int _coldSteps;
    private DofValues _smoothed;
    private int _stepsUntilWarm;

    /// <param name="coldSteps">How many of the network's outputs to pass over when it takes over from the classes.</param>
    public EstimatePool(Profile profile, int coldSteps = 0)
    {
        RegressionModel model = profile.Regression!;
        (_targets, _coldSteps) = (model.Targets, coldSteps);
        _scales = DecoderKind.Named(profile.Decoder).IsImported
            ? [.. model.Dofs.Select(_ => (0f, 1f))]
            : model.NetworkScales();
        _evidence = new(model.Targets.Length, profile.FrontEnd, trust: 1);
        _fresh = new float[model.Dofs.Length];
        _freshShare = (float)(1 - Math.Exp(-profile.FrontEnd.StepMs / Math.Max(model.SmoothingMs, 1e-3)));
    }

    /// <summary>Taking over from a substitute in mid-movement, a network's empty state would jerk the joints.</summary>
    public static int ColdStepsOf(Profile profile) =>
        DecoderKind.Named(profile.Decoder).Input == NetworkInput.SpectrumAndState
            ? (int)(StateFillsMs / profile.FrontEnd.StepMs)
            : 0;

    /// <summary>Takes the mean of the classes' targets, each weighted by its probability.</summary>
    public Recognition AddScores(ReadOnlySpan<float> scores, Calibration calibration)
    {
        _stepsUntilWarm = _coldSteps;
        _evidence.Pool(scores, calibration.Temperature);
        Array.Clear(_fresh);
        for (int label = 0; label < scores.Length; label++)
        {
            for (int dof = 0; dof < _fresh.Length; dof++)
            {
                _fresh[dof] += (float)(_evidence.Belief[label] * _targets[label][dof]);
            }
        }

        return Smooth();
    }

    public Recognition AddNetworkOutputs(ReadOnlySpan<float> outputs, Calibration calibration)
    {
        if (_stepsUntilWarm > 0)
        {
            _stepsUntilWarm--;
            return new(null, _smoothed);
        }

        for (int dof = 0; dof < _fresh.Length; dof++)
        {
            _fresh[dof] = _scales[dof].Centre + (_scales[dof].Reach * outputs[dof]);
        }

        return Smooth();
    }

    private Recognition Smooth()
    {
        for (int dof = 0; dof < _fresh.Length; dof++)
        {
            _smoothed[dof] = float.Lerp(_smoothed[dof], _fresh[dof], _freshShare);
        }

        return new(null, _smoothed);
    }
}
