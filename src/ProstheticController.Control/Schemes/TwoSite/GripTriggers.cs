using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;

namespace ProstheticController.Schemes;

/// <summary>Open-open and the long open. They count only with the hand fully open, where opening moves nothing.</summary>
internal sealed class GripTriggers(TwoSiteTuning tuning, SiteLevels opening)
{
    /// <summary>A hand this near to the end of its travel is fully open.</summary>
    private const double OpenWithin = 0.02;

    /// <summary>A pulse drives at least this hard, so that a level which flickers about ON makes none.</summary>
    private const double LeastPulseDrive = 0.4;

    /// <summary>As a contraction begins, with the rest before it still in the memory.</summary>
    public void Begin(ref SiteMemory memory, in StepContext context)
    {
        bool isOpen =
            GripChoice.IsFree(context.Current, context.Tuning, context.IsOnObject)
            && context.Current.LimbPositions[Limb.Hand] <= context.Tuning.AllJoints[Limb.Hand].MinPosition + OpenWithin;

        // A pulse that has only just finished opening the hand was no trigger.
        memory.FollowsPulse &= memory.Ms <= tuning.PulseMs && memory.BeganOpen == isOpen;
        memory.BeganOpen = isOpen;
    }

    /// <summary>At each step of a contraction that moves.</summary>
    public SwitchAttempt? Continue(ref SiteMemory memory, in StepContext context)
    {
        memory.BeganOpen &= OpensHand(memory);
        if (!memory.BeganOpen || memory.Ms < tuning.LongOpenMs || tuning.LongOpen == GripShape.None)
        {
            return null;
        }

        memory.BeganOpen = false;
        return Choose(SwitchOutcome.LongOpen, tuning.LongOpen, memory, context);
    }

    /// <summary>As any contraction ends.</summary>
    public SwitchAttempt? End(ref SiteMemory memory, in StepContext context)
    {
        bool isPulse =
            memory.Phase == ContractionPhase.Moving
            && OpensHand(memory)
            && memory.Ms <= tuning.PulseMs
            && opening.DriveAt(memory.Open.Peak) >= LeastPulseDrive;
        bool isSecond = isPulse && memory.FollowsPulse && tuning.OpenOpen != GripShape.None;
        memory.FollowsPulse = isPulse && !isSecond && !memory.IsDoubtful;
        return !isSecond ? null
            : memory.BeganOpen ? Choose(SwitchOutcome.OpenOpen, tuning.OpenOpen, memory, context)
            : new(SwitchOutcome.HandNotOpen);
    }

    private static bool OpensHand(in SiteMemory memory) => memory is { Joint: Limb.Hand, Closes: false, IsFast: false };

    private static SwitchAttempt Choose(
        SwitchOutcome trigger,
        string choice,
        in SiteMemory memory,
        in StepContext context
    ) =>
        memory.IsDoubtful || !context.Current.IsDriving ? new(SwitchOutcome.InDoubt)
        : context.HandLocked ? new(SwitchOutcome.HandLocked)
        : new(
            trigger,
            Grip: GripChoice.Resolve(choice, context.Current.GripName, context.Tuning.Grips) ?? context.Current.GripName
        );
}
