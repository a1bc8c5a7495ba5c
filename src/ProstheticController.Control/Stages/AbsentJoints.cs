using ProstheticController.Control.Movement;

namespace ProstheticController.Control.Stages;

/// <summary>The request stage that drops whatever is asked of a joint that the limb does not have.</summary>
/// <remarks>
/// It follows the guards, which must see every contraction: letting go of a wrist flexion can look like opening the hand,
/// whether or not there is a wrist.
/// </remarks>
internal static class AbsentJoints
{
    public static Proposal Apply(in Proposal proposal, in StepContext context)
    {
        JointSet limb = context.Tuning.LimbJoints;
        Ways left = proposal.Asked.Within(limb);
        return proposal.With(limb.Keep(proposal.Request.LimbVelocities)) with
        {
            Intent = limb.Keep(proposal.Intent),
            Asked = left,
            Motion = left.IsEmpty && !proposal.Asked.IsEmpty ? null : proposal.Motion,
        };
    }
}
