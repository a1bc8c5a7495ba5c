namespace ProstheticController.Safety;

/// <summary>
/// The only thing that an actuator accepts. Nothing outside this assembly can set its contents, and the default
/// value addresses no joint.
/// </summary>
public readonly struct Command
{
    /// <summary>How many joints <see cref="Positions"/> and <see cref="Velocities"/> speak for.</summary>
    public int JointCount { get; internal init; }

    /// <summary>Likewise <see cref="LimbPositions"/> and <see cref="LimbVelocities"/>.</summary>
    public int LimbJointCount { get; internal init; }

    public ControlState State { get; internal init; }

    /// <summary>The latest cause of <see cref="ControlState.Holding"/>; none in other states.</summary>
    public Hazard Hazard { get; internal init; }

    /// <summary>Fractions of each joint's range.</summary>
    public LimbValues LimbPositions { get; internal init; }

    /// <summary>Ranges per second.</summary>
    public LimbValues LimbVelocities { get; internal init; }

    /// <summary>
    /// How much further each joint may go at its velocity, within all its limits, and with that velocity's sign. It is for a
    /// limb that must be told seldom.
    /// </summary>
    public LimbValues LimbLeeway { get; internal init; }

    public JointValues Positions => LimbPositions.First;

    public JointValues Velocities => LimbVelocities.First;

    /// <summary>It moves nothing: each finger is a joint of its own.</summary>
    public string GripName
    {
        get => field ?? GripNames.Power;
        internal init;
    }

    public Grip Grip => GripNames.Nearest(GripName);

    public TimeSpan IssuedAt { get; internal init; }

    public bool IsDriving => State is ControlState.Active or ControlState.Degraded;

    /// <summary>The hand is being opened without muscles, while the limb waits or holds.</summary>
    public bool IsOpening { get; internal init; }

    /// <summary>The motors need their power, and must follow.</summary>
    public bool MayMove => IsDriving || IsOpening;

    /// <summary>When the grounds for the latest movement run out: the data behind it, or the request to open.</summary>
    internal TimeSpan ExpiresAt { get; init; }

    /// <summary>The latest interruption of which the gate knew.</summary>
    internal Interruption? Acknowledged { get; init; }

    internal Command Still() => this with { LimbVelocities = default, LimbLeeway = default, IsOpening = false };

    internal Command Held(Hazard hazard) =>
        State == ControlState.Stopped ? this : Still() with { State = ControlState.Holding, Hazard = hazard };

    internal Command Stopped() => Still() with { State = ControlState.Stopped, Hazard = Hazard.None };
}
