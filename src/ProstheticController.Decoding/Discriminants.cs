using MathNet.Numerics.LinearAlgebra;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>Each class's log likelihood, up to a constant, as a linear score. All classes are taken as equally likely.</summary>
internal sealed class Discriminants
{
    private readonly float[] _biases;

    public Discriminants(Gaussians classes)
    {
        // Measuring from the mean of the classes keeps the scores small enough for floats.
        Vector<double> centre = CreateVector.Dense(classes.Centre());
        Matrix<double> means = CreateMatrix.Dense(classes.Size, classes.Means.Length, (i, label) =>
            classes.Means[label][i] - centre[i]
        );
        Vector<double>[] weights = [.. classes.Shrunk().Cholesky().Solve(means).EnumerateColumns()];
        Weights = [.. weights.Select(column => column.ToSingle().ToArray())];
        _biases = [.. weights.Select((column, label) => (float)(-column * ((means.Column(label) / 2) + centre)))];
    }

    public float[][] Weights { get; }

    public float[] Score(float[] features)
    {
        float[] scores = new float[_biases.Length];
        Score(features, scores);
        return scores;
    }

    public void Score(ReadOnlySpan<float> features, Span<float> scores)
    {
        for (int label = 0; label < _biases.Length; label++)
        {
            scores[label] = ShortVectors.Dot(Weights[label], features) + _biases[label];
        }
    }
}
