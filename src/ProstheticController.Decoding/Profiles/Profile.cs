using System.Text.Json.Serialization;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Importing;
using ProstheticController.Decoding.Intending;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Profiles;

/// <summary>All that one wearer's decoder needs. Nothing changes a profile or its arrays once it is made.</summary>
/// <param name="Labels">The classes, in the order of every continuous model's outputs. None if there is no such model.</param>
/// <param name="UnusedChannels">Those, from 0, that failed during calibration. They are always taken as zero.</param>
/// <param name="Covariance">The decoder itself, or a network's fallback.</param>
/// <param name="Pairwise">The same on features from which a failed channel can be left out.</param>
/// <param name="Unit">That of the trials. If null, it is whatever the sensor itself gives.</param>
/// <param name="Regression">Null for a classifier.</param>
/// <param name="TrainedOn">The fingerprints of its trials.</param>
public sealed record Profile(
    string Decoder,
    SensorLayout Layout,
    FrontEndSettings FrontEnd,
    string[] Labels,
    ChannelStatistics Statistics,
    ElectrodeNorm[] Electrodes,
    int[] UnusedChannels,
    GaussianModel Covariance,
    GaussianModel Pairwise,
    NetworkModel? Network = null,
    Unit? Unit = null,
    RegressionModel? Regression = null,
    string[]? TrainedOn = null,
    CompositeModel? Composite = null
)
{
    /// <summary>Patterns of ordinary activity, as means of the features of <see cref="Pairwise"/>. Null if none was recorded.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal float[][]? Idle { get; init; }

    /// <summary>Motions that its latest trials left out, so that their patterns are inferred from the others'. Null if none.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string[]? Carried { get; init; }

    /// <summary>If only check-ins have changed it, the profile as it was before them, without the network's weights.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Profile? Origin { get; init; }

    /// <summary>Its motions have <see cref="Headroom"/>. A profile of the first release was calibrated without, and decodes as it did.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool HasHeadroom { get; init; }

    /// <summary>The sites of two-site control: the opening and the closing one, or a single one. Null for any other decoder.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Site[]? Sites { get; init; }

    /// <summary>Null for a scheme that has no such motions, and in a profile that a release before 0.2.0 made.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal UseModel? Use { get; init; }

    /// <summary>It decides on every window. Otherwise it only recognises whole motions.</summary>
    [JsonIgnore]
    public bool IsContinuous => Labels.Length > 0;

    [JsonIgnore]
    public bool NeedsAcceleration => Composite?.Acceleration is not null;

    /// <summary>It decodes nothing, so the limb stays still.</summary>
    [JsonIgnore]
    public bool IsBlank => !IsContinuous && Composite is null;

    /// <summary>The symptoms of a failed electrode are measured against a calibration.</summary>
    /// <remarks>Kept for the programs that use it.</remarks>
    [JsonIgnore]
    public bool JudgesElectrodes => !IsBlank && SignalKind.HasSymptoms;

    internal SignalKind SignalKind => FrontEnd.KindAt(Layout);

    /// <summary>Null for a sensor that may give envelopes, until a calibration has shown whether it does.</summary>
    internal SignalKind? KnownSignal => IsBlank && SignalKind.IsSmooth ? null : SignalKind;

    /// <summary>How many features its closed forms have.</summary>
    internal int FeatureCount => SignalKind.Subjects(Layout.Channels).Length;

    /// <summary>Is added to an electrode's level before its logarithm, since that may be zero.</summary>
    internal double LevelFloor => FrontEnd.Envelope?.Floor ?? 1e-3 * Math.Sqrt(Statistics.TypicalPower());

    /// <summary>What a sensor runs on until it has been calibrated. It cannot be saved.</summary>
    public static Profile Blank(SensorLayout layout)
    {
        float[] zeros = new float[layout.Channels];
        return new(
            "none",
            layout,
            FrontEndSettings.Default,
            [],
            new(zeros, [.. zeros.Select(_ => float.PositiveInfinity)], [], zeros),
            [.. zeros.Select(_ => new ElectrodeNorm(1, 1, 1, 1, 1, 1, 1, 1, zeros))],
            [],
            GaussianModel.None,
            GaussianModel.None
        );
    }

    /// <summary>What a regressor gives where the muscles were quietest in calibration; empty for any other decoder.</summary>
    public float[] RestingTargets() => Regression?.Targets[Statistics.QuietestClass()] ?? [];

    /// <summary>This profile without its continuous decoder.</summary>
    public Profile WithOnly(CompositeModel composite) =>
        this with
        {
            Decoder = composite.Decoder,
            Labels = [],
            Statistics = Statistics with { Patterns = [] },
            Covariance = GaussianModel.None,
            Pairwise = GaussianModel.None,
            Network = null,
            Regression = null,
            Idle = null,
            Carried = null,
            Use = null,
            Origin = null,
            HasHeadroom = false,
            Composite = composite,
        };

    internal IFeatures NewFeatures(CovarianceForm form) =>
        SignalKind.NewFeatures(Layout, FrontEnd, Statistics.TypicalPower(), form);

    /// <inheritdoc cref="SchemeModel.SpareChannels"/>
    internal ChannelSet SpareChannels() => SchemeModel.Having(Decoder)?.SpareChannels(this) ?? default;

    internal bool WasCarried(string label) => Carried?.Contains(label) ?? false;
}

public sealed record GaussianModel(Gaussians Classes, Calibration Calibration)
{
    internal static GaussianModel None { get; } = new(new([], []), new(1, 1, 0, 0));
}

/// <param name="Features">What enters the network's last layer, for each class, if that layer can be refitted.</param>
/// <param name="LastLayerRefitted">The scores come from <paramref name="Features"/> instead of from that layer.</param>
/// <param name="Turn">By how many electrodes the band has turned since the network was trained.</param>
public sealed record NetworkModel(
    Calibration Calibration,
    Gaussians? Features = null,
    bool LastLayerRefitted = false,
    int Turn = 0
)
{
    [JsonIgnore]
    public ReadOnlyMemory<byte> Onnx { get; init; }

    /// <summary>The LSTM that estimates failed channels, also in ONNX.</summary>
    [JsonIgnore]
    public ReadOnlyMemory<byte> VirtualChannel { get; init; }

    /// <summary>The trainer's own form of the network, from which a later fit can continue.</summary>
    [JsonIgnore]
    public ReadOnlyMemory<byte> Checkpoint { get; init; }

    /// <summary>Null if the network decides alone, as a regressor or a comparator does, and any of the first release.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Combination? Combination { get; init; }

    /// <summary>Null unless the network is the user's own, which has neither a virtual channel nor a checkpoint.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal ModelBinding? Binding { get; init; }

    /// <summary>The band is upside down, compared with when the network was trained.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool Mirrored { get; init; }

    /// <summary>While the learner has moved the closed form's classes, their means as the network knows them; else null.</summary>
    internal float[][]? UnmovedMeans { get; init; }

    internal Placement Placement => new(Turn, Mirrored);

    /// <summary>For a band that has moved on from where it is now.</summary>
    internal NetworkModel Placed(Placement later, int channels)
    {
        Placement both = Placement.Then(later, channels);
        return this with { Turn = (int)both.Turn, Mirrored = both.IsMirrored };
    }
}

/// <summary>Makes a decoder's certainty match how often it was right on repetitions that it had not seen.</summary>
/// <param name="Temperature">Divides one window's scores.</param>
/// <param name="Slope">With <paramref name="Offset"/>, maps pooled log odds to the log odds of being right.</param>
/// <param name="HeldOutAccuracy">In percent, after pooling; for a regressor, R².</param>
public sealed record Calibration(double Temperature, double Slope, double Offset, double HeldOutAccuracy)
{
    /// <summary>
    /// Multiplies the differences between the motions' scores, but not the best one's lead over rest. Below 1, a
    /// contraction starts and stops as promptly as ever, while more windows have a say in which motion it is.
    /// </summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal double? MotionWeight { get; init; }

    /// <summary>Each window's verdict is its own, and earlier windows have no say in it.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool IsUnpooled { get; init; }

    public double Confidence(double pooledLogOdds) => 1 / (1 + Math.Exp(-((Slope * pooledLogOdds) + Offset)));
}
