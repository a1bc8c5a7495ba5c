using ProstheticController.Control.Feeling;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Composite;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Control;

/// <summary>What one step made of one window.</summary>
/// <param name="TimeS">The end of the newest sample used, by the count of samples.</param>
/// <param name="Verdict">The best class before rejection; null for a regressor, or if the decoder failed.</param>
/// <param name="Motion">The class that rejection and the gate let through; null for rest.</param>
/// <param name="Intent">−1 to 1 for each joint, before its threshold.</param>
/// <param name="Estimates">A regressor's, for each of its DoFs.</param>
public readonly record struct Decision(
    double TimeS,
    Verdict? Verdict,
    int? Motion,
    JointValues Intent,
    DofValues Estimates,
    Command Command,
    ElectrodeFaults Faults,
    Fallback Fallback,
    TimeSpan DecodeTime
)
{
    /// <summary>For every joint. <see cref="Intent"/> is a view of the first ones.</summary>
    public LimbValues LimbIntent { get; init; } = Intent;

    public JointValues Intent
    {
        get => LimbIntent.First;
        init => LimbIntent = LimbIntent.With(value);
    }

    /// <summary>The class that rejection let through, even if the limb is being held. Null while the signal is unusable.</summary>
    public int? Accepted { get; init; }

    /// <summary>The velocities that the wearer asks for, before the gate. Zero while the signal is unusable.</summary>
    public LimbValues LimbWanted { get; init; }

    public JointValues Wanted
    {
        get => LimbWanted.First;
        init => LimbWanted = LimbWanted.With(value);
    }

    /// <summary>For each joint under position control that waits to be picked up, the way to where it is held; else 0.</summary>
    public LimbValues LimbAwaited { get; init; }

    public JointValues Awaited
    {
        get => LimbAwaited.First;
        init => LimbAwaited = LimbAwaited.With(value);
    }

    /// <summary>The whole motion that has just ended, if one has.</summary>
    public MotionEvent? Event { get; init; }

    /// <summary>Rejection and the gate let <see cref="Event"/> through.</summary>
    public bool EventAccepted { get; init; }

    public bool HandLocked { get; init; }

    /// <inheritdoc cref="Proposal.IsIdle"/>
    internal bool IsIdle { get; init; }

    /// <inheritdoc cref="Sensing.ElectrodeWatch.LastingInterference"/>
    internal Interference Interference { get; init; }

    internal ProfileFit Fit { get; init; }

    /// <summary>What two-site control saw and did; null under any other scheme.</summary>
    internal SiteReport? Sites { get; init; }

    /// <summary>What the learner had found by then, whether or not the tuning lets the decoder use it.</summary>
    internal Lesson? Lesson
    {
        get => Learnt.Lesson;
        init => Learnt = new(value);
    }

    /// <summary>The lock as orders and stops had left it, before any whole motion of this step. Only the live loop sets it.</summary>
    internal bool? HandLockedBefore { get; init; }

    /// <inheritdoc cref="GripChoice.Chosen"/>
    internal string? ChosenGrip { get; init; }

    /// <summary>The grip that the page or the button asked for since the last decision, if any.</summary>
    internal string? OrderedGrip { get; init; }

    internal Felt Felt { get; init; }

    /// <inheritdoc cref="Grasp.Touching"/>
    internal int Touching { get; init; }

    /// <inheritdoc cref="StepContext.IsShaken"/>
    internal bool IsShaken { get; init; }

    private Aside Learnt { get; init; }

    /// <summary>Each replay makes lessons of its own, and two replays of one signal must still give equal decisions.</summary>
    private readonly record struct Aside(Lesson? Lesson)
    {
        public bool Equals(Aside other) => true;

        public override int GetHashCode() => 0;
    }
}
