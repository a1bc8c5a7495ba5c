using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>
/// An envelope's pattern wanders for tenths of a second at a time, and its windows repeat each other. So which motion
/// it is must be weighed over a while, and a few repetitions are too little to fit Platt's line on.
/// </summary>
internal static class EnvelopePooling
{
    /// <summary>In log likelihood. A typical window counts this much for its motion, however far apart the wearer's motions lie.</summary>
    private const double TypicalLead = 0.9;

    private const double LeastWeight = 0.05;

    public static Calibration Suit(Calibration found, IReadOnlyList<HeldOutWindow> heldOut)
    {
        static double Lead(HeldOutWindow window) =>
            window.Outputs.OrderDescending().ToArray() is [float best, float second, ..] ? best - second : 0;
        double lead = Math.Exp(
            heldOut.GroupBy(window => window.Example.Label).Average(label => Math.Log(label.Average(Lead)))
        );
        return found with
        {
            MotionWeight = Math.Clamp(TypicalLead * found.Temperature / lead, LeastWeight, 1),
            Slope = 1,
            Offset = 0,
        };
    }
}
