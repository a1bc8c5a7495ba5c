namespace ProstheticController.Safety;

/// <summary>Why the gate is holding.</summary>
public enum Hazard
{
    None,
    StaleData,
    LostSamples,
    FlatStream,
    RailedStream,
    ElectrodesFailed,
    DecoderFailed,
    NotANumber,
    ControlHung,
    OutputFailed,
    ProfileChanged,

    /// <summary>A calibration or a test is using the wearer's muscles.</summary>
    Supervised,

    /// <summary>A contraction was too long or too steady for a muscle.</summary>
    ImplausibleContraction,

    /// <summary>The output thread was held up, by a slow write or because the whole process was paused.</summary>
    OutputLate,

    /// <summary>What the electrodes pick up is not muscle, and too much of the signal is in doubt to do without it.</summary>
    Interference,

    /// <summary>The band is turned or upside down, and the decoder has not followed it.</summary>
    MisplacedBand,

    /// <summary>The wearer had the hand opened without muscles.</summary>
    Opened,
}
