using ProstheticController.Safety;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Control.Stages;

/// <summary>
/// The request stage that lets nothing but muscle move the limb. Interference that the scheme takes for rest does no
/// harm, and a contraction that drowns it out is muscle, so the limb holds only when interference keeps asking it to move.
/// </summary>
internal sealed class InterferenceGuard
{
    /// <summary>A contraction needs less than this to rise clear of interference, and seldom resembles it for so long.</summary>
    private const double HoldAfterMs = 200;

    /// <summary>A phone sends in bursts, so what has been rejected is forgotten this many times more slowly than it builds up.</summary>
    private const double Forgetting = 4;

    private double _rejectedMs;

    public Proposal Apply(in Proposal proposal, in StepContext context)
    {
        double stepMs = context.Period.TotalMilliseconds;
        bool isForeign = context.Interference != Interference.None;
        bool isRejected = isForeign && proposal.Request.LimbVelocities != default;
        _rejectedMs = Math.Clamp(_rejectedMs + (isRejected ? stepMs : -stepMs / Forgetting), 0, HoldAfterMs);
        if (!isForeign)
        {
            return proposal;
        }

        // Under supervision the muscles command nothing.
        return proposal
            .Stilled(context)
            .With(_rejectedMs >= HoldAfterMs && context.Supervision is null ? Hazard.Interference : Hazard.None);
    }
}
