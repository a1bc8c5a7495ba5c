using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Profiles;

/// <summary>All that one wearer's decoder needs. Nothing changes a profile or its arrays once it is made.</summary>
/// <param name="Labels">The classes, in the order of every model's outputs.</param>
/// <param name="Covariance">The decoder itself, or a network's fallback.</param>
/// <param name="Unit">That of the trials. If null, it is whatever the sensor itself gives.</param>
public sealed record Profile(
    string Decoder,
    SensorLayout Layout,
    FrontEndSettings FrontEnd,
    string[] Labels,
    ChannelStatistics Statistics,
    CovarianceModel Covariance,
    NetworkModel? Network = null,
    Unit? Unit = null
);

public sealed record CovarianceModel(Discriminants Discriminants, Calibration Calibration);

public sealed record NetworkModel(Calibration Calibration)
{
    [JsonIgnore]
    public ReadOnlyMemory<byte> Onnx { get; init; }

    /// <summary>The trainer's own form of the network, from which a later fit can continue.</summary>
    [JsonIgnore]
    public ReadOnlyMemory<byte> Checkpoint { get; init; }
}

/// <summary>A linear score for each class.</summary>
public sealed record Discriminants(float[][] Weights, float[] Biases)
{
    public void Score(ReadOnlySpan<float> features, Span<float> scores)
    {
        for (int label = 0; label < Biases.Length; label++)
        {
            scores[label] = TensorPrimitives.Dot(Weights[label], features) + Biases[label];
        }
    }
}

/// <summary>Makes a decoder's certainty match how often it was right on repetitions that it had not seen.</summary>
/// <param name="Temperature">Divides one window's scores.</param>
/// <param name="Slope">With <paramref name="Offset"/>, maps pooled log odds to the log odds of being right.</param>
/// <param name="HeldOutAccuracy">In percent, after pooling.</param>
public sealed record Calibration(double Temperature, double Slope, double Offset, double HeldOutAccuracy)
{
    public double Confidence(double pooledLogOdds) => 1 / (1 + Math.Exp(-((Slope * pooledLogOdds) + Offset)));
}
