using System.Text.Json.Serialization;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Signals;

/// <summary>How samples become windows. A profile stores these, so that it runs just as it was fitted.</summary>
public sealed record FrontEndSettings(
    double WindowMs,
    double StepMs,
    double HighPassHz,
    double LowPassHz,
    double MainsHz
)
{
    public const double MinWindowMs = 20;
    public const double MaxWindowMs = 1000;
    public const double MinStepMs = 4;
    public const double MaxStepMs = 200;

    /// <summary>Li's order.</summary>
    private const int HighPassOrder = 3;
    private const int LowPassOrder = 2;

    /// <summary>About 2 Hz wide, which covers the drift of a mains grid.</summary>
    private const double NotchQuality = 25;

    /// <summary>Surface EMG has its power from 20 to 450 Hz.</summary>
    public static FrontEndSettings Default { get; } =
        new(WindowMs: 64, StepMs: 40, HighPassHz: 20, LowPassHz: 450, MainsHz: 50);

    /// <summary>Null for raw EMG, and in any profile of the first release.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal EnvelopeScale? Envelope { get; init; }

    /// <summary>The top of the band that a stream at this rate can carry.</summary>
    public double TopHz(double rateHz) => Math.Min(LowPassHz, 0.475 * rateHz);

    /// <exception cref="InputException">A setting is out of range.</exception>
    public void Validate(double rateHz)
    {
        Require(
            WindowMs is >= MinWindowMs and <= MaxWindowMs,
            $"a window of {WindowMs} ms",
            $"{MinWindowMs} to {MaxWindowMs} ms"
        );
        Require(StepMs is >= MinStepMs and <= MaxStepMs, $"a step of {StepMs} ms", $"{MinStepMs} to {MaxStepMs} ms");
        Require(MainsHz is 50 or 60, $"mains at {MainsHz} Hz", "50 or 60 Hz");
        Require(
            HighPassHz >= 1 && HighPassHz < TopHz(rateHz),
            $"a band of {HighPassHz} to {LowPassHz} Hz",
            "20 to 450 Hz"
        );

        Require(
            Envelope is null || (Envelope.Floor > 0 && !FrontEnd.IsLost(Math.Abs(Envelope.Zero) + Envelope.Floor)),
            "that scale of an envelope",
            "a profile that fit has made"
        );

        static void Require(bool valid, string what, string range)
        {
            if (!valid)
            {
                throw new InputException($"{what} is not possible", $"use {range}");
            }
        }
    }

    internal SignalKind KindAt(SensorLayout layout) =>
        Envelope is not null ? SignalKind.Envelope
        : layout.IsEnvelope ? SignalKind.UnscaledEnvelope
        : SignalKind.RawEmg;

    /// <summary>The low-pass is left out where the sensor's own rate already limits the band.</summary>
    internal Biquad[] DesignFilters(double rateHz) =>
        [
            .. Biquad.HighPass(HighPassOrder, HighPassHz, rateHz),
            .. TopHz(rateHz) == LowPassHz ? Biquad.LowPass(LowPassOrder, LowPassHz, rateHz) : [],
            Biquad.Notch(MainsHz, NotchQuality, rateHz),
        ];
}
