using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>A decoder that <c>fit</c> can make.</summary>
/// <param name="IsNetwork">It runs in ONNX, and is defined by the file of the same name in <c>models/networks</c>.</param>
/// <param name="FrontEnd">Its defaults.</param>
/// <param name="CanContinue">A fit can start from an earlier profile.</param>
public sealed record DecoderKind(string Name, bool IsNetwork, FrontEndSettings FrontEnd, bool CanContinue = true)
{
    public static DecoderKind Covariance { get; } = new("covariance", IsNetwork: false, FrontEndSettings.Default);

    public static IReadOnlyList<DecoderKind> All { get; } =
    [
        Covariance,
        new("cnn-rnn", IsNetwork: true, FrontEndSettings.Default with { HighPassHz = 10 }),
        new("svm", IsNetwork: true, FrontEndSettings.Default with { WindowMs = 300 }, CanContinue: false),
    ];

    /// <exception cref="InputException">There is none of that name.</exception>
    public static DecoderKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new InputException(
            $"there is no decoder {InputException.Quote(name)}; {Spelling.Remedy(name, [.. All.Select(kind => kind.Name)])}"
        );
}
