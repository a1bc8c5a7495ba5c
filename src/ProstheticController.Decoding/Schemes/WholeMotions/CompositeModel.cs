using System.Text.Json.Serialization;

namespace ProstheticController.Decoding.Profiles;

/// <summary>What recognises whole motions. It is a profile's only decoder, or runs beside a continuous one.</summary>
/// <param name="Scales">What each row of an image is divided by: maximal effort when the network was trained.</param>
/// <param name="Acceleration">Null if it sees EMG alone.</param>
/// <param name="Templates">For each label, its mean sEMG image.</param>
/// <param name="Tolerance">A motion further than this from its template is none that was taught.</param>
/// <param name="LongestTicks">Nor is one that lasts longer than this.</param>
public sealed record CompositeModel(
    string Decoder,
    string[] Labels,
    EffortLevels Levels,
    float[] Scales,
    AccelerationScale? Acceleration,
    float[][] Templates,
    float Tolerance,
    int LongestTicks,
    Calibration Calibration
)
{
    /// <summary>20 s.</summary>
    internal const int MostTicks = 1000;

    /// <summary>Null in a profile of the first release, whose motions are judged by their templates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MotionSpread? Spread { get; init; }

    [JsonIgnore]
    public ReadOnlyMemory<byte> Onnx { get; init; }

    /// <inheritdoc cref="NetworkModel.Checkpoint"/>
    [JsonIgnore]
    public ReadOnlyMemory<byte> Checkpoint { get; init; }
}

/// <summary>How the traits of the taught motions vary: their levels, strength, duration and correlations.</summary>
/// <param name="Means">For each label.</param>
/// <param name="Covariance">Of repetitions about their mean.</param>
/// <param name="Limit">A motion further than this from its mean is none that was taught.</param>
/// <param name="Idle">The traits of contractions that were not meant. Nor is a motion that lies nearer to one of them.</param>
public sealed record MotionSpread(float[][] Means, float[][] Covariance, float Limit, float[][] Idle);

/// <summary>Each channel's amplitude at rest and at maximal effort, which is 0 for one that is not used.</summary>
/// <param name="Eta">The share of the energy between the two at which a motion begins.</param>
public sealed record EffortLevels(float[] Rest, float[] Maximal, double Eta);

/// <summary>Each axis's mean in calibration, and the deviation of all three.</summary>
public sealed record AccelerationScale(float[] Means, float Deviation);
