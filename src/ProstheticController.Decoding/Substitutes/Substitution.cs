using ProstheticController.Signals;

namespace ProstheticController.Decoding.Substitutes;

/// <summary>How to decode without a failed channel.</summary>
public enum Substitution
{
    /// <summary>Not at all: the decoder gets the failed signal, and the limb is held.</summary>
    None,

    /// <summary>The channel is silent.</summary>
    Zero,

    /// <summary>The channel carries noise, as loud as the others suggest that it would be.</summary>
    Virtual,

    /// <summary>The closed-form decoder, as if it had been fitted without the channel.</summary>
    Refit,
}

/// <summary>Estimates failed channels' RMS from the others, on the control thread.</summary>
internal interface IRmsEstimator
{
    /// <param name="window">With the missing channels silent.</param>
    /// <param name="rms">Receives a value for each missing channel, at its index.</param>
    void Estimate(Window window, ChannelSet missing, Span<float> rms);
}
