using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Adapting;

/// <summary>How a wearer's motions usually change, with one kind of signal.</summary>
/// <param name="Common">What all the motions have in common when the electrodes are put on again.</param>
/// <param name="Own">What each has of its own.</param>
/// <param name="Repetition">From one contraction to the next.</param>
internal sealed record UsualDrift(DriftPrior Common, DriftPrior Own, DriftPrior Repetition)
{
    /// <summary>Fitted by maximum likelihood to the sittings of half of the people in the public armband set.</summary>
    private static readonly UsualDrift OfRawEmg = new(
        new(0.1, 0.02, 0.06, 0.002, 0.002, 0, 0.02, 0.11, 0.02),
        new(0.17, 0.07, 0.2, 0.007, 0.008, 0.003, 0.2, 0.18, 0.017),
        new(0.075, 0.03, 0.045, 0.0015, 0.0015, 0.01, 0.04, 0.03, 0.009)
    );

    /// <summary>Round figures for clinical electrodes, whose levels change far more from day to day.</summary>
    private static readonly UsualDrift OfEnvelopes = new(
        new(Gain: 0.3, Contact: 0.4),
        new(Gain: 0.2, Contact: 2),
        new(Gain: 0.1, Contact: 0.06)
    );

    public static UsualDrift Of(SignalKind kind) => kind == SignalKind.Envelope ? OfEnvelopes : OfRawEmg;
}
