namespace ProstheticController.Decoding;

/// <summary>Why a profile is running without one of its networks.</summary>
public enum Fallback
{
    None,

    // With these two, the covariance decoder takes over.
    InferenceFailed,
    DeadlinesMissed,

    // With these two, no whole motion is recognised.
    CompositeFailed,
    NoAcceleration,
}
