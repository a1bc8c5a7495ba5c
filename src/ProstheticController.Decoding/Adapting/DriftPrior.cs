using MathNet.Numerics.LinearAlgebra;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>
/// The covariance of a change in a motion's mean features, as a sum of causes that any sensor has. Each number weighs
/// one cause.
/// </summary>
/// <param name="Gain">All electrodes grow louder together.</param>
/// <param name="Contact">One electrode does.</param>
/// <param name="Muscle">One does along with its neighbours.</param>
/// <param name="Pair">A correlation changes by itself.</param>
/// <param name="Level">A level does.</param>
/// <param name="Window">The features change as they do from window to window.</param>
/// <param name="Mixing">Some of another motion creeps in.</param>
/// <param name="Turning">The muscles shift round the arm.</param>
/// <param name="Effort">The motion is made more or less firmly.</param>
/// <param name="Spectrum">One frequency band grows louder on every electrode.</param>
internal sealed record DriftPrior(
    double Gain = 0,
    double Contact = 0,
    double Muscle = 0,
    double Pair = 0,
    double Level = 0,
    double Window = 0,
    double Mixing = 0,
    double Turning = 0,
    double Effort = 0,
    double Spectrum = 0
)
{
    /// <param name="rest">The class that is no motion, if there is one.</param>
    public Matrix<double> For(Gaussians classes, int? rest, ElectrodeRing ring)
    {
        static Matrix<double> Rows(IEnumerable<float[]> rows) => CreateMatrix.DenseOfRowArrays(rows).ToDouble();
        static Matrix<double> Scatter(Matrix<double> rows) => rows.TransposeThisAndMultiply(rows) / rows.RowCount;

        float[][] motions = [.. classes.Means.Where((_, label) => label != rest)];
        Matrix<double> means = Rows(motions);
        Vector<double> centre = means.ColumnSums() / motions.Length;
        Matrix<double> slopes =
            (Rows(motions.Select(mean => ring.Turned(mean, 1))) - Rows(motions.Select(mean => ring.Turned(mean, -1))))
            / 2;
        return CreateMatrix.Dense(classes.Size, classes.Size, (i, j) => OfElectrodes(i, j, ring))
            + (Window * classes.Shrunk())
            + (Mixing * Scatter(means.MapIndexed((_, i, value) => value - centre[i])))
            + (Turning * Scatter(slopes))
            + (
                Effort
                * Scatter(means.MapIndexed((_, i, value) => rest is { } still ? value - classes.Means[still][i] : 0))
            );
    }

    private double OfElectrodes(int i, int j, ElectrodeRing ring)
    {
        if (!ring.IsLevel(i) || !ring.IsLevel(j))
        {
            return i == j ? Pair : 0;
        }

        double apart = Math.Abs(Math.IEEERemainder(ring.Subjects[i].First - ring.Subjects[j].First, ring.Channels));
        bool shareBand = ring.Subjects[i].Band >= 0 && ring.Subjects[i].Band == ring.Subjects[j].Band;
        return Gain
            + (shareBand ? Spectrum : 0)
            + (Muscle * Math.Exp(-apart))
            + (apart == 0 ? Contact : 0)
            + (i == j ? Level : 0);
    }
}
