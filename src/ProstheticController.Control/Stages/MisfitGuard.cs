using System.Numerics.Tensors;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>The request stage that slows or holds every motion while the band is turned or upside down.</summary>
internal static class MisfitGuard
{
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
        if (context.Fit != ProfileFit.Misplaced)
        {
            return proposal;
        }

        LimbValues velocities = proposal.Request.LimbVelocities;
        TensorPrimitives.Multiply(velocities, (float)context.Tuning.MisplacedSpeed, velocities);
        return proposal.With(velocities);
    }

    /// <summary>
    /// The last stage. The signal itself is sound, so the learner, which goes by an earlier proposal, can go on to follow
    /// the band. A limb that is led does not depend on the band at all.
    /// </summary>
    public static Proposal Hold(in Proposal proposal, in StepContext context) =>
        context switch
        {
            { Supervision: not null } => proposal,
            { IsLessonAwaited: true } => proposal.With(Hazard.ProfileChanged),
            { Fit: ProfileFit.Misplaced, Tuning.MisplacedSpeed: 0 } => proposal.With(Hazard.MisplacedBand),
            _ => proposal,
        };
}
