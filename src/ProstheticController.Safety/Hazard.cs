namespace ProstheticController.Safety;

/// <summary>Why the gate is holding.</summary>
public enum Hazard
{
    None,
    StaleData,
    LostSamples,
    FlatStream,
    RailedStream,
    DecoderFailed,
    NotANumber,
    ControlHung,
    OutputFailed,
}
