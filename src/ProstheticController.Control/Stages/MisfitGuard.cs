using System.Numerics.Tensors;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>
/// The request stage for a profile that no longer fits the wearer. While they are unfamiliar, a close call between two
/// motions moves nothing. While the band is turned or upside down, every motion is slowed or held.
/// </summary>
internal static class MisfitGuard
{
    public static Parameter<Tuning> Margin { get; } =
        new(
            "unfamiliar_margin",
            "Lead needed while the fit is poor",
            0,
            5,
            "",
            "While the profile does not fit, a motion must lead the next best by this much. 0 lets every motion through.",
            t => t.UnfamiliarMargin,
            (t, v) => t with { UnfamiliarMargin = v }
        );

    public static Parameter<Tuning> Speed { get; } =
        new(
            "misplaced_speed",
            "Speed while the band is misplaced",
            0,
            1,
            "",
            "Multiplies every speed while the band is turned or upside down and the decoder has not followed it.",
            t => t.MisplacedSpeed,
            (t, v) => t with { MisplacedSpeed = v }
        );

    public static Proposal Apply(in Proposal proposal, in StepContext context)
    {
        if (context.Fit == ProfileFit.Familiar)
        {
            return proposal;
        }

        Tuning tuning = context.Tuning;
        float speed = context.Fit == ProfileFit.Misplaced ? (float)tuning.MisplacedSpeed : 1;
        if (proposal.Margin < tuning.UnfamiliarMargin)
        {
            return proposal.Without(proposal.Asked, context);
        }

        JointValues velocities = proposal.Request.Velocities;
        TensorPrimitives.Multiply(velocities, speed, velocities);
        return proposal.With(velocities);
    }

    /// <summary>
    /// The last stage. The signal itself is sound, so the learner, which goes by an earlier proposal, can go on to follow
    /// the band. A limb that is led does not depend on the band at all.
    /// </summary>
    public static Proposal Hold(in Proposal proposal, in StepContext context) =>
        context is { Fit: ProfileFit.Misplaced, Tuning.MisplacedSpeed: 0, Supervision: null }
            ? proposal.With(Hazard.MisplacedBand)
            : proposal;
}
