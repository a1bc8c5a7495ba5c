using System.CommandLine;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Signals;

namespace ProstheticController.Cli;

/// <summary>The options that say how samples become windows, which <c>fit</c> and <c>export</c> must read alike.</summary>
/// <param name="window">The default, in words.</param>
/// <param name="step">Likewise.</param>
/// <param name="signal">Likewise.</param>
internal sealed class FrontEndOptions(string window, string step, string signal)
{
    private readonly SignalOption _signal = new(signal);

    public Option<double?> Window { get; } =
        Usage.Number(
            "--window-ms",
            "N",
            FrontEndSettings.MinWindowMs,
            FrontEndSettings.MaxWindowMs,
            $"The signal behind each decision. Default: {window}."
        );

    public Option<double?> Step { get; } =
        Usage.Number(
            "--step-ms",
            "N",
            FrontEndSettings.MinStepMs,
            FrontEndSettings.MaxStepMs,
            $"The time between decisions. Default: {step}."
        );

    public Option<double?> Mains { get; } =
        Usage.Number(
            "--mains-hz",
            "50|60",
            50.0,
            60,
            "The hum to notch out. Default: whichever the trials show, else 50."
        );

    public Option<string> Signal => _signal.Option;

    /// <exception cref="InputException">There is no such kind of signal.</exception>
    public FitOptions Read(ParseResult parsed) =>
        new()
        {
            WindowMs = parsed.GetValue(Window),
            StepMs = parsed.GetValue(Step),
            MainsHz = parsed.GetValue(Mains),
            Signal = _signal.Read(parsed),
        };
}
