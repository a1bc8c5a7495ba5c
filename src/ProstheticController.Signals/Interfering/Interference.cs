namespace ProstheticController.Signals.Interfering;

/// <summary>What electrodes pick up that is not muscle.</summary>
internal enum Interference
{
    None,

    /// <summary>Raw EMG that repeats with the mains. The notch takes out only the fundamental.</summary>
    Hum,

    /// <summary>Raw EMG that repeats at some other pace, as beside a phone.</summary>
    Buzz,

    /// <summary>Raw EMG that is too slow: a knock, a tugged lead, a heartbeat or a band that is being handled.</summary>
    Movement,

    /// <summary>Envelopes that keep their level, or their proportions, more exactly than muscles can.</summary>
    Steady,

    /// <summary>An envelope that changes more abruptly than its electrode's smoothing lets a muscle change it.</summary>
    Abrupt,
}
