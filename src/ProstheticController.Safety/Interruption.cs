namespace ProstheticController.Safety;

/// <summary>The <see cref="Watchdog"/>'s word to the gate that it has stopped the limb, and where.</summary>
public sealed class Interruption
{
    internal Interruption(Hazard hazard, JointValues positions, bool isLasting) =>
        (Hazard, Positions, IsLasting) = (hazard, positions, isLasting);

    internal Hazard Hazard { get; }

    internal JointValues Positions { get; }

    /// <summary>The hazard stands until another interruption replaces this one.</summary>
    internal bool IsLasting { get; }
}
