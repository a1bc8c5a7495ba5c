using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Fitting;

/// <summary>
/// A precise sensor that was calibrated at one effort lets a decoder lean on details that another effort changes.
/// This adds such changes to the covariance, as far as the calibration did not show them itself.
/// </summary>
internal static class EffortAllowance
{
    // From this variance of a lasting level on, the calibration had efforts enough. From this variance of a window's
    // correlations on, the decoder cannot lean on details anyway. At half of each, the whole allowance is made.
    private const double VariedLevel = 0.3;
    private const double NoisyPair = 0.16;

    private static readonly DriftPrior Change = new(Gain: 0.3, Pair: 0.2, Mixing: 0.2, Turning: 0.2, Spectrum: 0.3);

    /// <summary>A few envelopes show little of how effort and the arm's posture change each one's level.</summary>
    private static readonly DriftPrior LevelChange = new(Gain: 0.08, Contact: 0.14);

    public static Gaussians AddToLevels(Gaussians classes, int? rest, ElectrodeRing ring) =>
        classes.Widened(LevelChange.For(classes, rest, ring));

    /// <param name="lasting">The same classes, for the features' means over a while.</param>
    public static Gaussians AddTo(Gaussians classes, Gaussians lasting, int? rest, ElectrodeRing ring)
    {
        ILookup<bool, int> features = Enumerable.Range(0, classes.Size).ToLookup(ring.IsLevel);
        double level = features[true].Average(i => features[true].Average(j => lasting.Between(i, j)));
        double pair = features[false].Select(i => classes.Between(i, i)).DefaultIfEmpty(NoisyPair).Average();
        double share = Math.Clamp(2 - (2 * level / VariedLevel), 0, 1) * Math.Clamp(2 - (2 * pair / NoisyPair), 0, 1);
        return share == 0 ? classes : classes.Widened(share * Change.For(classes, rest, ring));
    }
}
