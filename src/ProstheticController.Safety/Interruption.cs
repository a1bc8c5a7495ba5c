namespace ProstheticController.Safety;

/// <summary>The <see cref="Watchdog"/>'s word to the gate that it has stopped the limb, and where.</summary>
public sealed class Interruption
{
    internal Interruption(Hazard hazard, LimbValues positions, string grip, bool isLasting) =>
        (Hazard, LimbPositions, GripName, IsLasting) = (hazard, positions, grip, isLasting);

    internal Hazard Hazard { get; }

    internal LimbValues LimbPositions { get; }

    internal string GripName { get; }

    /// <summary>The hazard stands until another interruption replaces this one.</summary>
    internal bool IsLasting { get; }
}
