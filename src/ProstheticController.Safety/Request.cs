namespace ProstheticController.Safety;

/// <summary>What the decoding side would like the limb to do for one step. The gate trusts none of it.</summary>
/// <param name="Velocities">In ranges per second.</param>
/// <param name="Duration">How much signal this step stands for.</param>
/// <param name="AtRest">The wearer is relaxed, which the gate wants to see before it lets the limb move.</param>
/// <param name="Degraded">Some channels are substitutes.</param>
public readonly record struct Request(
    JointValues Velocities,
    TimeSpan Duration,
    bool AtRest,
    Grip Grip = Grip.Power,
    bool Degraded = false
);
