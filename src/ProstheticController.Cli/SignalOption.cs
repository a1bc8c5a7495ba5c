using System.CommandLine;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Cli;

/// <summary>The option that says whether the electrodes give raw EMG or envelopes.</summary>
internal sealed class SignalOption(string otherwise = "whichever the signal shows")
{
    public Option<string> Option { get; } =
        Usage.Text("--signal", "raw|envelope", $"What the electrodes give. Default: {otherwise}.");

    /// <exception cref="InputException">It names no kind.</exception>
    public SignalKind? Read(ParseResult parsed) => parsed.GetValue(Option) is { } name ? SignalKind.Named(name) : null;
}
