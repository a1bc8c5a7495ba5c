using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>What a network is given of each window.</summary>
public enum NetworkInput
{
    /// <summary>The decoder is closed-form.</summary>
    None,
    Samples,
    TimeDomainFeatures,

    /// <summary>A spectral frame, along with the state that the network returned for the one before.</summary>
    SpectrumAndState,

    /// <summary>No window, but the sEMG image of a whole motion.</summary>
    MotionImage,
    MotionImageAndAcceleration,
}

/// <summary>A decoder that <c>fit</c> can make. One that runs in ONNX is defined by its file in <c>models/networks</c>.</summary>
/// <param name="FrontEnd">Its defaults.</param>
public sealed record DecoderKind(string Name, NetworkInput Input, FrontEndSettings FrontEnd)
{
    public static DecoderKind Covariance => Named("covariance");

    public static IReadOnlyList<DecoderKind> All => [.. SchemeModel.All.SelectMany(model => model.Decoders)];

    /// <summary>A fit can start from an earlier profile.</summary>
    public bool CanContinue { get; init; }

    /// <summary>The time constant with which a regressor's estimates are smoothed; null for a classifier.</summary>
    public double? SmoothingMs { get; init; }

    /// <summary>Its estimates are by default where joints should be, rather than how fast they should move.</summary>
    public bool GivesPositions { get; init; }

    /// <summary>It recognises whole motions, rather than deciding on each window.</summary>
    public bool IsComposite => Input is NetworkInput.MotionImage or NetworkInput.MotionImageAndAcceleration;

    /// <summary>It has a network that decides on each window.</summary>
    public bool IsNetwork =>
        Input is NetworkInput.Samples or NetworkInput.TimeDomainFeatures or NetworkInput.SpectrumAndState;

    public bool IsRegressor => SmoothingMs is not null;

    /// <summary>Its network remembers earlier windows, learns from unbroken recordings, and decides with the closed form.</summary>
    internal bool FollowsContractions { get; init; }

    /// <summary>Its network is the user's own, and its outputs are neither pooled nor scaled, so that it scores as it did for them.</summary>
    internal bool IsImported { get; init; }

    /// <summary>The user's own classifier.</summary>
    internal static DecoderKind Onnx => Named("onnx");

    internal SchemeModel Model => SchemeModel.Having(Named(Name).Name)!;

    /// <exception cref="InputException">There is none of that name.</exception>
    public static DecoderKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new InputException(
            $"there is no decoder {InputException.Quote(name)}",
            Spelling.Remedy(name, [.. All.Select(kind => kind.Name)])
        );
}
