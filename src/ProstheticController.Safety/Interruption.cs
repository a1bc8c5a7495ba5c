namespace ProstheticController.Safety;

/// <summary>The <see cref="Watchdog"/>'s word to the gate that it has stopped the limb, and where.</summary>
public sealed class Interruption
{
    internal Interruption(Hazard hazard, JointValues positions, Grip grip, bool isLasting) =>
        (Hazard, Positions, Grip, IsLasting) = (hazard, positions, grip, isLasting);

    internal Hazard Hazard { get; }

    internal JointValues Positions { get; }

    internal Grip Grip { get; }

    /// <summary>The hazard stands until another interruption replaces this one.</summary>
    internal bool IsLasting { get; }
}
