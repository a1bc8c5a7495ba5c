using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Intending;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Control.Stages;

/// <summary>What the scheme and every stage may know of one step.</summary>
/// <param name="Current">The gate's latest command.</param>
/// <param name="Speed">Multiplies every velocity, while electrodes have failed.</param>
/// <param name="Missing">The channels that the decoder is doing without, for now or for good.</param>
/// <param name="IsFresh">The window's samples are recent enough to act on.</param>
/// <param name="IsBridged">Some of them were lost, and have been filled in.</param>
internal readonly record struct StepContext(
    Tuning Tuning,
    Command Current,
    TimeSpan Period,
    float Speed = 1,
    ChannelSet Missing = default,
    bool IsFresh = true,
    bool IsBridged = false,
    bool HandLocked = false,
    Supervision? Supervision = null
)
{
    /// <summary>It has listened to this step's window, and waits for the scheme to ask.</summary>
    public required Intent Intent { get; init; }

    /// <summary>The weights that decoded the window; null for a scheme that has none.</summary>
    public Weights? Weights { get; init; }

    public ProfileFit Fit { get; init; }

    /// <inheritdoc cref="Lesson.Awaited"/>
    public bool IsLessonAwaited { get; init; }

    /// <summary>The band is turned or upside down. Only <see cref="Weights"/> can follow that.</summary>
    public bool HasBandMoved { get; init; }

    /// <inheritdoc cref="Sensing.ElectrodeWatch.Interference"/>
    public Interference Interference { get; init; }

    /// <inheritdoc cref="Sensing.ElectrodeWatch.InterferenceMs"/>
    public double InterferenceMs { get; init; }

    /// <summary>Something is wrong with the signal, for which the gate is about to hold.</summary>
    public bool HasSignalHazard { get; init; }

    public Felt Felt { get; init; }

    /// <summary>The hand was on something at the last step.</summary>
    public bool IsOnObject { get; init; }

    /// <summary>A buzz may be in the window.</summary>
    public bool IsShaken { get; init; }

    /// <summary>The proposal rests on sound signal, and so shows what the wearer wants.</summary>
    public bool CanTrust(in Proposal proposal) => IsFresh && proposal.Hazard == Hazard.None;
}
