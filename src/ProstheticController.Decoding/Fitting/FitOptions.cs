using ProstheticController.Decoding.Importing;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Fitting;

/// <summary>What to fit. A setting left null comes from <see cref="From"/>, or else from the decoder's defaults.</summary>
public sealed record FitOptions
{
    public DecoderKind? Decoder { get; init; }

    public double? WindowMs { get; init; }

    public double? StepMs { get; init; }

    /// <summary>If null, it is found from the hum in the trials.</summary>
    public double? MainsHz { get; init; }

    /// <summary>
    /// A profile to start from. Its network is trained further, unless there is only one repetition of each motion and
    /// no <see cref="Batches"/>: then, as for a closed-form decoder, it is adapted to a band that was put on again.
    /// A composite decoder takes its convolutions, and freezes them.
    /// </summary>
    public Profile? From { get; init; }

    /// <summary>Pictures on which a composite decoder's convolutions are trained, and then frozen.</summary>
    public PictureSet? Pretraining { get; init; }

    /// <summary>A continuous profile, to which a composite decoder is added.</summary>
    public Profile? Beside { get; init; }

    public int Seed { get; init; }

    /// <summary>How many batches a network is trained on.</summary>
    public int? Batches { get; init; }

    /// <summary>Told of what the user should know, though it does not stop the fit.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>Told how much of a network's training is done, from 0 to 1.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>If null, it is that of <see cref="From"/> or <see cref="Beside"/>, or else is found out from the trials.</summary>
    internal SignalKind? Signal { get; init; }

    /// <summary>Labels of which <see cref="From"/> is to pass nothing on, so that the new trials alone teach them.</summary>
    internal IReadOnlyCollection<string> Redone { get; init; } = [];

    /// <summary>Labels of <see cref="From"/> that the new profile is not to have.</summary>
    internal IReadOnlyCollection<string> Dropped { get; init; } = [];

    /// <summary>The network of <see cref="From"/> is adapted in closed form however many trials there are, so no Python is needed.</summary>
    internal bool TrainsNothing { get; init; }

    /// <summary>The profile is only for a review of the decoder's verdicts, and need not learn use.</summary>
    internal bool IsForReview { get; init; }

    /// <summary>Those, from 0, that the user has chosen for a scheme with <see cref="Schemes.SchemeModel.ChosenElectrodes"/>.</summary>
    internal int[]? Electrodes { get; init; }

    /// <summary>The network of a decoder that <see cref="DecoderKind.IsImported"/>.</summary>
    internal ModelFile? Model { get; init; }

    internal DecoderKind ChosenDecoder =>
        Decoder ?? (Model is null ? DecoderKind.Named(From?.Decoder ?? DecoderKind.Covariance.Name) : DecoderKind.Onnx);
}
