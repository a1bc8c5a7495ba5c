using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Control.Sensing;

/// <summary>
/// Notices that envelopes are dying away. An electrode's smoothing draws out the end of a contraction, and any burst on
/// letting go, for half a second, and the pattern that they pass through was never meant.
/// </summary>
internal sealed class Fading(Profile profile)
{
    /// <summary>The time constant of the level that the present one is compared with.</summary>
    private const double MemoryMs = 100;

    private const float FadingShare = 0.95f;

    private readonly float _freshShare = (float)(1 - Math.Exp(-profile.FrontEnd.StepMs / MemoryMs));
    private float _recent;

    /// <summary>Takes each step's levels. Raw EMG has no smoothing, and never fades.</summary>
    public bool Follow(ReadOnlySpan<float> levels)
    {
        float level = TensorPrimitives.Sum(levels);
        _recent = float.Lerp(_recent, level, _freshShare);
        return profile.FrontEnd.Envelope is not null && level < FadingShare * _recent;
    }
}
