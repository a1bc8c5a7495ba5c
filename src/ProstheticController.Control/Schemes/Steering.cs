using ProstheticController.Control;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Turns what a scheme recognised into what the wearer asks of the limb, under one tuning. It allocates nothing.</summary>
internal abstract class Steering
{
    /// <inheritdoc cref="Decision.LimbAwaited"/>
    public virtual LimbValues Awaited
    {
        get => default;
        set { }
    }

    /// <param name="levels">Each electrode's mean absolute value over the window.</param>
    public abstract Proposal Propose(in Recognition recognition, ReadOnlySpan<float> levels, in StepContext context);

    /// <summary>Called on the control thread, before the first proposal after a change of tuning.</summary>
    public virtual void TakeOverFrom(Steering earlier) { }

    /// <summary>For the button, in a scheme that works one joint at a time.</summary>
    /// <param name="joint">Null for the next one.</param>
    public virtual void SwitchJoint(int? joint) { }

    /// <summary>For a replay that takes up a recorded course.</summary>
    public virtual void Recall(in SiteMemory memory) { }
}

/// <summary>Asks for no movement, whatever the window holds.</summary>
internal sealed class StillSteering(bool atRest) : Steering
{
    public override Proposal Propose(in Recognition recognition, ReadOnlySpan<float> levels, in StepContext context) =>
        new(new Request(default, context.Period, atRest, context.Current.GripName));
}
