using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Signals;

namespace ProstheticController.Control.Stages;

/// <summary>
/// The request stage that keeps the limb still during ordinary life. A decoder names the nearest motion for any
/// contraction, so until a motion has settled it must also look like its calibration, and unlike rest and idle.
/// </summary>
internal static class PatternCheck
{
    /// <summary>Times the squared strength, on top of the tolerance: ordinary activity is mostly gentler than a meant motion.</summary>
    private const float FirmAllowance = 0.3f;

    /// <summary>Likewise for a motion that the last check-in left out.</summary>
    private const float InferredAllowance = 0.2f;

    // Leads are in log likelihood. A weak motion never has much over rest, so it needs only a share of its usual one.
    private const float LeadOverRest = 3;
    private const float ShareOfUsualLead = 0.4f;
    private const float LeadOverIdle = 1.5f;

    public static Parameter<Tuning> Tolerance { get; } =
        new(
            "pattern_tolerance",
            "Pattern tolerance",
            0.1,
            3,
            "",
            "How unlike its calibration a motion may be and still start. Raise it if gentle motions are ignored.",
            t => t.PatternTolerance,
            (t, v) => t with { PatternTolerance = v }
        );

    public static Proposal Apply(in Proposal proposal, in StepContext context, Window window)
    {
        Ways fresh = proposal.Asked.Except(context.History.Settled);
        if (context.Weights?.Leads is not { } leads || (fresh.IsEmpty && (!leads.KnowsIdle || proposal.Request.AtRest)))
        {
            return proposal;
        }

        Leads found = leads.Measure(window, context.Missing);
        if (found.OverIdle < -LeadOverIdle)
        {
            // It counts as rest, so that a limb that was held can resume while the wearer walks on.
            Proposal still = proposal.Without(proposal.Asked, context);
            return still with
            {
                Request = still.Request with { AtRest = !still.MovesAtRest },
                Favoured = default,
                IsIdle = true,
            };
        }

        (float strength, float distance) = proposal.Likeness;
        bool isMeant =
            distance
                <= context.Tuning.PatternTolerance
                    + (FirmAllowance * strength * strength)
                    + (proposal.IsInferred ? InferredAllowance : 0)
            && found.OverRest >= Math.Min(LeadOverRest, ShareOfUsualLead * found.UsualOverRest)
            && found.OverIdle >= LeadOverIdle;
        return isMeant ? proposal : proposal.Without(fresh, context);
    }
}
