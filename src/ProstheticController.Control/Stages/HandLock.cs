using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>The request stage that keeps a locked hand as it is, so that what it holds cannot fall.</summary>
internal sealed class HandLock
{
    public bool IsLocked { get; set; }

    public Proposal Apply(in Proposal proposal, in StepContext context)
    {
        // A hand that is not there has no grip to change either.
        if (!IsLocked && context.Tuning.LimbJoints.Has(Limb.Hand))
        {
            return proposal;
        }

        LimbValues velocities = proposal.Request.LimbVelocities;
        velocities[Limb.Hand] = 0;
        foreach (int digit in Limb.Digits)
        {
            velocities[digit] = 0;
        }

        return proposal with
        {
            Request = proposal.Request with { LimbVelocities = velocities, GripName = context.Current.GripName },
        };
    }
}
