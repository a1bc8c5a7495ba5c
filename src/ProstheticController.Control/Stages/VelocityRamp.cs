using ProstheticController.Control.Configuration;
using ProstheticController.Control.Intending;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>
/// Simon's (2011) velocity ramp: a motion earns its speed by lasting, so a stray decision barely moves the limb,
/// while rest is never delayed.
/// </summary>
/// <remarks>
/// It counts for each way of each joint rather than for each class, so that adding a second motion to one under way
/// does not slow the first.
/// </remarks>
internal sealed class VelocityRamp(double stepMs, double share)
{
    private readonly int[] _counters = new int[Ways.Count];

    public static Parameter<Tuning> Duration { get; } =
        new(
            "ramp_ms",
            "Ramp",
            0,
            2000,
            "ms",
            "More makes a motion take longer to reach its full speed.",
            t => t.RampMs,
            (t, v) => t with { RampMs = v }
        );

    public Proposal Apply(in Proposal proposal, in StepContext context)
    {
        LimbValues velocities = proposal.Request.LimbVelocities;
        int steps = Math.Max(1, (int)Math.Round(share * IntentSettings.RampMs(context.Tuning) / stepMs));
        for (int joint = 0; share > 0 && joint < Limb.Names.Length; joint++)
        {
            float intent = proposal.Intent[joint];
            int falling = Count(ref _counters[Ways.Number(joint, -1)], intent < 0, steps);
            int rising = Count(ref _counters[Ways.Number(joint, 1)], intent > 0, steps);
            velocities[joint] = velocities[joint] * (intent < 0 ? falling : rising) / steps;
        }

        return proposal.With(velocities);
    }

    private static int Count(ref int counter, bool decided, int steps) =>
        counter = Math.Clamp(counter + (decided ? 1 : -2), 0, steps);
}
