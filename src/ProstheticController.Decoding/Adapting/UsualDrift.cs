using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Adapting;

/// <summary>How a wearer's motions usually change, with one kind of signal.</summary>
/// <param name="Common">What all the motions have in common when the electrodes are put on again.</param>
/// <param name="Own">What each has of its own.</param>
/// <param name="Repetition">From one contraction to the next.</param>
/// <param name="OwnShare">How much of each motion's own drift is allowed for.</param>
internal sealed record UsualDrift(DriftPrior Common, DriftPrior Own, DriftPrior Repetition, double OwnShare = 1)
{
    /// <summary>Without labels, a motion that may drift as far as motions really do would swallow its neighbour.</summary>
    private const double UnlabelledShare = 0.4;

    /// <summary>Fitted by maximum likelihood to the sittings of half of the people in the public armband set.</summary>
    private static readonly UsualDrift OfRawEmg = new(
        new(0.1, 0.02, 0.06, 0.002, 0.002, 0, 0.02, 0.11, 0.02),
        new(0.17, 0.07, 0.2, 0.007, 0.008, 0.003, 0.2, 0.18, 0.017),
        new(0.075, 0.03, 0.045, 0.0015, 0.0015, 0.01, 0.04, 0.03, 0.009)
    );

    /// <summary>Likewise, for brief contractions that have been brought to one effort.</summary>
    private static readonly UsualDrift OfSteering = new(
        new(Gain: 0.6, Contact: 0.015, Muscle: 0.025, Pair: 0.002, Window: 0.02, Mixing: 0.02, Turning: 0.035),
        new(Gain: 0.2, Contact: 0.12, Muscle: 0.03, Pair: 0.01, Window: 0.08, Mixing: 0.19, Turning: 0.075),
        new(Gain: 0.3, Contact: 0.03, Muscle: 0.008, Pair: 0.002, Window: 0.01, Mixing: 0.027, Turning: 0.01)
    );

    /// <summary>Round figures for clinical electrodes, whose levels change far more from day to day.</summary>
    private static readonly UsualDrift OfEnvelopes = new(
        new(Gain: 0.3, Contact: 0.4),
        new(Gain: 0.2, Contact: 2),
        new(Gain: 0.1, Contact: 0.06)
    );

    /// <summary>Between two calibrations.</summary>
    public static UsualDrift OfHolds(SignalKind kind) => kind == SignalKind.Envelope ? OfEnvelopes : OfRawEmg;

    /// <summary>Between a calibration and the contractions of a day.</summary>
    public static UsualDrift OfUse(SignalKind kind) =>
        (kind == SignalKind.Envelope ? OfEnvelopes : OfSteering) with
        {
            OwnShare = UnlabelledShare,
        };
}
