using ProstheticController.Control.Configuration;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Control.Stages;

/// <summary>
/// The request stage that stops the kick on release. As a held motion ends, other muscles burst for a moment, and the
/// decoder takes that for a motion. So a new motion must then last, and an unsure one for longer. Nothing that is moving
/// is touched.
/// </summary>
internal sealed class ReleaseGuard(SignalKind signal)
{
    private const float Sure = 0.95f;

    /// <summary>An envelope electrode's smoothing draws a burst out, so a new motion must last this many times as long.</summary>
    private const double SmoothStretch = 2;

    /// <summary>For each way, how long the decoder has favoured it without a break.</summary>
    private readonly double[] _favouredMs = new double[Ways.Count];

    public static Parameter<Tuning> Wait { get; } =
        new(
            "release_guard_ms",
            "Release guard",
            0,
            1000,
            "ms",
            "How long a new motion must last if it begins as a held one ends. 0 switches the guard off.",
            t => t.ReleaseGuardMs,
            (t, v) => t with { ReleaseGuardMs = v }
        );

    /// <summary>A motion that has been favoured for longer is taken as meant, however unsure the decoder is.</summary>
    public static double LongestWaitMs(Tuning tuning) => 1.5 * tuning.ReleaseGuardMs;

    public Proposal Apply(in Proposal proposal, in StepContext context)
    {
        (double waitMs, MotionHistory history, Ways unproven) = (
            context.Tuning.ReleaseGuardMs,
            context.History,
            default
        );
        double neededMs = proposal.Confidence >= Sure ? waitMs : LongestWaitMs(context.Tuning);
        neededMs *= signal.IsSmooth ? SmoothStretch : 1;
        bool isReleasing = !history.Held.Except(proposal.Asked).IsEmpty;
        for (int way = 0; way < Ways.Count; way++)
        {
            _favouredMs[way] =
                proposal.Favoured.Contains(way) && !context.IsFading
                    ? _favouredMs[way] + context.Period.TotalMilliseconds
                    : 0;
            bool isSuspect = isReleasing || context.IsFading || history.Rebounds.Contains(way);
            unproven = isSuspect && _favouredMs[way] <= neededMs ? unproven.With(way) : unproven;
        }

        return waitMs > 0 ? proposal.Without(unproven.Except(history.Going), context) : proposal;
    }
}
