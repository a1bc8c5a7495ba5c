using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>
/// Directions in which one set of classes drifts independently, by the <see cref="UsualDrift"/>. Along each, one
/// contraction differs from the next with a variance of 1, so that estimating a drift takes no matrix.
/// </summary>
internal sealed class DriftAxes
{
    /// <summary>The mean of a stretch of signal is as noisy as if it had one window for each such time.</summary>
    private const double WindowS = 0.07;

    private readonly float[][] _onto;
    private readonly Matrix<double> _back;
    private readonly float[] _window;

    public DriftAxes(Gaussians classes, int? rest, ElectrodeRing ring, UsualDrift usual)
    {
        Matrix<double> common = usual.Common.For(classes, rest, ring);
        Matrix<double> own = usual.OwnShare * usual.Own.For(classes, rest, ring);
        Matrix<double> root = usual.Repetition.For(classes, rest, ring).Cholesky().Factor;
        Matrix<double> whiten = root.Inverse();
        Matrix<double> directions = (whiten * (common + own) * whiten.Transpose())
            .Evd(Symmetricity.Symmetric)
            .EigenVectors;
        Matrix<double> onto = directions.TransposeThisAndMultiply(whiten);
        float[] Along(Matrix<double> covariance) =>
            (onto * covariance).PointwiseMultiply(onto).RowSums().ToSingle().ToArray();

        (_onto, _back) = (onto.ToSingle().ToRowArrays(), root * directions);
        (Common, Own, _window) = (Along(common), Along(own), Along(classes.Shrunk()));
    }

    public int Count => _onto.Length;

    /// <summary>The variance, along each axis, of the drift that all motions share.</summary>
    public float[] Common { get; }

    /// <summary>Likewise of each motion's own.</summary>
    public float[] Own { get; }

    /// <summary>Likewise of the mean of a contraction that lasts this long.</summary>
    public float[] NoiseOf(double seconds) =>
        Array.ConvertAll(_window, window => (float)(1 + (window * WindowS / seconds)));

    public float[] Onto(float[] features) => Array.ConvertAll(_onto, axis => TensorPrimitives.Dot(axis, features));

    /// <summary>Adds a shift along the axes to features.</summary>
    public float[] Shifted(float[] features, float[] shift) =>
        [.. features.Zip(_back * CreateVector.Dense(shift).ToDouble(), (value, by) => (float)(value + by))];
}
