using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>The request stage that lets a window with bridged samples, or with a buzz in it, continue or slow a movement, and do nothing else.</summary>
internal static class GapGuard
{
    public static Proposal Apply(in Proposal proposal, in StepContext context)
    {
        if (context is { IsBridged: false, IsShaken: false })
        {
            return proposal;
        }

        (LimbValues velocities, Command current) = (proposal.Request.LimbVelocities, context.Current);
        for (int joint = 0; joint < Limb.Names.Length; joint++)
        {
            float going = current.LimbVelocities[joint];
            velocities[joint] = Math.Clamp(velocities[joint], Math.Min(going, 0), Math.Max(going, 0));
        }

        return proposal with
        {
            Request = proposal.Request with
            {
                LimbVelocities = velocities,
                GripName = context.IsBridged || proposal.NamesGrip ? current.GripName : proposal.Request.GripName,
            },
        };
    }
}
