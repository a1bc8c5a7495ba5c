using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Substitutes;

/// <summary>
/// Gives the scores of a discriminant analysis refitted without any chosen channels, at once and without the data.
/// </summary>
/// <remarks>
/// For Gaussian classes, leaving features out is the same as letting each class choose them as it likes best. With P
/// the precision, M the missing features, y the window's features from the centre (0 in M) and w a class's weights,
/// the class chooses P[M,M]⁻¹r, where r = w[M] − P[M,·]y, and its score gains ½ rᵀP[M,M]⁻¹r. So only the small block
/// P[M,M] is factored when the missing channels change, which the control thread can do itself.
/// </remarks>
internal sealed class MarginalDecoder : IRmsEstimator
{
    private readonly IFeatures _features;

    private readonly (int First, int Second, int Band)[] _subjects;
    private readonly double[][] _precision;
    private readonly float[] _centre;
    private readonly ChannelSet _unused;
    private readonly double _typicalPower;
    private readonly float _floor;

    private readonly float[] _values;
    private readonly float[] _scores;
    private readonly int[] _missingFeatures;
    private readonly double[] _factor;
    private readonly double[] _pull;
    private readonly double[] _solved;
    private ChannelSet _factoredFor;
    private int _count;

    /// <param name="classes">On the features of the profile's pairwise classes, which are the default.</param>
    public MarginalDecoder(Profile profile, Gaussians? classes = null)
    {
        classes ??= profile.Pairwise.Classes;
        (_typicalPower, _floor) = (profile.Statistics.TypicalPower(), profile.FrontEnd.Envelope?.Floor ?? 0);
        _features = profile.NewFeatures(CovarianceForm.Pairwise);
        _subjects = profile.SignalKind.Subjects(profile.Layout.Channels);
        (Discriminants, _precision) = (new Discriminants(classes), classes.Precision());
        _centre = [.. classes.Centre().Select(value => (float)value)];
        _unused = ChannelSet.Of(profile.UnusedChannels);

        (_values, _scores, _missingFeatures) = (
            new float[classes.Size],
            new float[classes.Means.Length],
            new int[classes.Size]
        );
        (_factor, _pull, _solved) = (
            new double[classes.Size * (classes.Size + 1) / 2],
            new double[classes.Size],
            new double[classes.Size]
        );
    }

    /// <summary>Those with every channel.</summary>
    public Discriminants Discriminants { get; }

    /// <param name="window">With the missing channels silent.</param>
    public void Decode(Window window, ChannelSet missing, Span<float> scores)
    {
        Factor(missing.With(_unused));
        _features.Compute(window, _values);
        foreach (int feature in _missingFeatures.AsSpan(0, _count))
        {
            _values[feature] = _centre[feature];
        }

        Discriminants.Score(_values, scores);
        TensorPrimitives.Subtract(_values, _centre, _values);
        TensorPrimitives.ConvertTruncating<float, double>(_values, _solved);
        for (int i = 0; i < _count; i++)
        {
            _pull[i] = Dot(_precision[_missingFeatures[i]], _solved);
        }

        // The gains share a large part, which would cost the floats their precision.
        double first = 0;
        for (int label = 0; label < scores.Length; label++)
        {
            double gain = TensorPrimitives.SumOfSquares<double>(SolveForward(label)) / 2;
            first = label == 0 ? gain : first;
            scores[label] += (float)(gain - first);
        }
    }

    /// <summary>Gives the variances that the best class chooses.</summary>
    public void Estimate(Window window, ChannelSet missing, Span<float> rms)
    {
        Decode(window, missing, _scores);
        Span<double> chosen = SolveForward(TensorPrimitives.IndexOfMax(_scores));
        for (int i = _count - 1; i >= 0; i--)
        {
            chosen[i] /= Row(i)[i];
            TensorPrimitives.MultiplyAdd(Row(i)[..i], -chosen[i], chosen[..i], chosen[..i]);
            if (_subjects[_missingFeatures[i]] is (int channel, int second, -1) && channel == second)
            {
                double power = _typicalPower * Math.Exp(_centre[_missingFeatures[i]] + chosen[i]);
                rms[channel] = Math.Max(0, (float)Math.Sqrt(power) - _floor);
            }
        }
    }

    /// <summary>Finds the lower Cholesky factor L of P[M,M].</summary>
    private void Factor(ChannelSet missing)
    {
        if (missing == _factoredFor)
        {
            return;
        }

        (_factoredFor, _count) = (missing, 0);
        for (int feature = 0; feature < _subjects.Length; feature++)
        {
            if (!missing.Contains(_subjects[feature].First) && !missing.Contains(_subjects[feature].Second))
            {
                continue;
            }

            _missingFeatures[_count] = feature;
            Span<double> row = Row(_count++);
            for (int j = 0; j < row.Length; j++)
            {
                double left = _precision[feature][_missingFeatures[j]] - Dot(row[..j], Row(j)[..j]);
                row[j] = j == row.Length - 1 ? Math.Sqrt(left) : left / Row(j)[j];
            }
        }
    }

    /// <summary>Returns L⁻¹r.</summary>
    private Span<double> SolveForward(int label)
    {
        Span<double> solved = _solved.AsSpan(0, _count);
        for (int i = 0; i < _count; i++)
        {
            double wanted = Discriminants.Weights[label][_missingFeatures[i]] - _pull[i];
            solved[i] = (wanted - Dot(Row(i)[..i], solved[..i])) / Row(i)[i];
        }

        return solved;
    }

    private Span<double> Row(int i) => _factor.AsSpan(i * (i + 1) / 2, i + 1);

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        a.IsEmpty ? 0 : TensorPrimitives.Dot(a, b);
}
