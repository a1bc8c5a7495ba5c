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
)
{
    public Request(LimbValues velocities, TimeSpan duration, bool atRest, string grip)
        : this(default, duration, atRest) => (LimbVelocities, GripName) = (velocities, grip);

    /// <summary>Of every joint. <see cref="Velocities"/> is a view of the first ones.</summary>
    public LimbValues LimbVelocities { get; init; } = Velocities;

    public JointValues Velocities
    {
        get => LimbVelocities.First;
        init => LimbVelocities = LimbVelocities.With(value);
    }

    public string GripName
    {
        get => field ?? GripNames.Power;
        init;
    } = GripNames.Of(Grip);

    public Grip Grip
    {
        get => GripNames.Nearest(GripName);
        init => GripName = GripNames.Of(value);
    }
}
