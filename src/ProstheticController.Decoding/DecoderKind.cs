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
    private static readonly FrontEndSettings Usual = FrontEndSettings.Default;
    private static readonly FrontEndSettings Li = Usual with { HighPassHz = 10 };
    private static readonly FrontEndSettings Ameri = Usual with { WindowMs = 167, HighPassHz = 5, LowPassHz = 500 };
    private static readonly FrontEndSettings Xia = Usual with { WindowMs = 50, StepMs = 20 };

    public static DecoderKind Covariance { get; } = new("covariance", NetworkInput.None, Usual) { CanContinue = true };

    public static IReadOnlyList<DecoderKind> All { get; } =
    [
        Covariance,
        new("cnn-rnn", NetworkInput.Samples, Li) { CanContinue = true },
        new("cnn", NetworkInput.Samples, Li) { CanContinue = true },
        new("lstm", NetworkInput.Samples, Li) { CanContinue = true },
        new("svm", NetworkInput.Samples, Usual with { WindowMs = 300 }),
        new("covariance-regression", NetworkInput.None, Usual) { SmoothingMs = 40 },
        new("regression-cnn", NetworkInput.Samples, Ameri) { SmoothingMs = 80 },
        new("svr", NetworkInput.TimeDomainFeatures, Ameri) { SmoothingMs = 80 },
        new("rcnn", NetworkInput.SpectrumAndState, Xia) { SmoothingMs = 0, GivesPositions = true },
        new("composite", NetworkInput.MotionImage, Usual),
        new("composite-3d", NetworkInput.MotionImageAndAcceleration, Usual),
        new("composite-acc", NetworkInput.MotionImageAndAcceleration, Usual),
    ];

    /// <summary>A fit can start from an earlier profile.</summary>
    public bool CanContinue { get; init; }

    /// <summary>The time constant with which a regressor's estimates are smoothed; null for a classifier.</summary>
    public double? SmoothingMs { get; init; }

    /// <summary>Its estimates are by default where joints should be, rather than how fast they should move.</summary>
    public bool GivesPositions { get; init; }

    /// <summary>It recognises whole motions, rather than deciding on each window.</summary>
    public bool IsComposite => Input is NetworkInput.MotionImage or NetworkInput.MotionImageAndAcceleration;

    /// <summary>It has a network that decides on each window.</summary>
    public bool IsNetwork => Input != NetworkInput.None && !IsComposite;

    public bool IsRegressor => SmoothingMs is not null;

    /// <exception cref="InputException">There is none of that name.</exception>
    public static DecoderKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new InputException(
            $"there is no decoder {InputException.Quote(name)}; {Spelling.Remedy(name, [.. All.Select(kind => kind.Name)])}"
        );
}
