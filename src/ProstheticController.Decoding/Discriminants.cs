using System.Numerics.Tensors;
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
        (double[] centre, double[][] precision) = (classes.Centre(), classes.Precision());
        (double[] mean, double[] weights) = (new double[classes.Size], new double[classes.Size]);
        (Weights, _biases) = (new float[classes.Means.Length][], new float[classes.Means.Length]);
        for (int label = 0; label < _biases.Length; label++)
        {
            for (int i = 0; i < mean.Length; i++)
            {
                mean[i] = classes.Means[label][i] - centre[i];
            }

            Weights[label] = new float[mean.Length];
            for (int i = 0; i < mean.Length; i++)
            {
                Weights[label][i] = (float)(weights[i] = TensorPrimitives.Dot<double>(precision[i], mean));
            }

            _biases[label] = (float)
                -((TensorPrimitives.Dot<double>(weights, mean) / 2) + TensorPrimitives.Dot<double>(weights, centre));
        }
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
