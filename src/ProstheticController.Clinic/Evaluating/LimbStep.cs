using ProstheticController.Safety;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>What the limb did on one decision. It is far smaller than a decision, since hours of them are kept.</summary>
/// <param name="Motion">The motion that a classifier let through; null if none was named.</param>
/// <param name="Velocities">As the gate commanded them.</param>
internal readonly record struct LimbStep(double TimeS, string? Motion, LimbValues Velocities)
{
    /// <summary>The state was not active.</summary>
    public bool IsImpaired { get; init; }

    /// <summary>The controller said that the profile does not fit.</summary>
    public bool IsUnfamiliar { get; init; }

    /// <summary>A whole motion was accepted.</summary>
    public bool HasEvent { get; init; }

    public bool Moves => Velocities != default;
}
