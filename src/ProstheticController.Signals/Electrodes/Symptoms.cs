namespace ProstheticController.Signals.Electrodes;

/// <summary>A channel beside the others.</summary>
/// <param name="Count">How many of them have not failed.</param>
/// <param name="Excess">Its median over them.</param>
/// <param name="NearExcess">Its second highest, which is over a channel that this one usually follows closely.</param>
/// <param name="Loudest">The highest of their levels.</param>
/// <param name="AreWorking">Most of them show a contraction, whose crosstalk must stir this one too.</param>
/// <param name="AreStraining">Two or more are louder than in calibration, as in a hard contraction.</param>
/// <param name="AreGlaring">So many glare that the band seems to have lifted, and they hide this one's excess.</param>
/// <param name="AreStirred">One or more are well above their rest.</param>
/// <param name="Deficit">The least excess that any of those has over this channel.</param>
internal readonly record struct Comparison(
    int Count,
    float Excess,
    float NearExcess,
    float Loudest,
    bool AreWorking,
    bool AreStraining,
    bool AreGlaring,
    bool AreStirred,
    float Deficit
);

/// <summary>What one reading suggests, against the electrode's norm and its neighbours.</summary>
/// <remarks>
/// A hard contraction is loud. What muscle cannot do is to be louder, beside the other channels, than any calibrated
/// motion made it: that is the excess, as a logarithm. Only where there are too few others to ask is loudness enough.
/// </remarks>
internal static class Symptoms
{
    /// <summary>A live amplifier's noise changes the value sooner than this.</summary>
    private const float LeastFlatMs = 30;

    /// <summary>Noise of a few counts repeats a value by chance, and 30 ms are only six frames at 200 Hz.</summary>
    private const int LeastFlatFrames = 12;

    /// <summary>Factors of 1.3, 3.3 and 6.</summary>
    private const float SlightExcess = 0.3f;
    private const float ClearExcess = 1.2f;
    private const float GrossExcess = 1.8f;

    /// <summary>Times the calibration's loudest.</summary>
    private const float BeyondLoud = 1.2f;
    private const float TooLoud = 1.5f;
    private const float FarTooLoud = 4;

    /// <summary>Times the channel's typical level. The notch copes with less.</summary>
    private const float LeastHum = 2f;

    /// <summary>A norm's roughness from which muscle cannot be told from noise by its spectrum, as at 500 Hz and below.</summary>
    private const float RoughAsNoise = 1.5f;

    /// <param name="known">What it has failed with, or else is suspected of.</param>
    public static ElectrodeFault Diagnose(
        in Reading now,
        ElectrodeNorm norm,
        Comparison others,
        (ElectrodeFault Fault, ElectrodeFault Suspicion) known
    )
    {
        // A sensor as coarse as the gForce may stand still for any time at rest, so there it proves nothing.
        bool isCoarse = norm.Quiet < 2 * norm.Count;
        bool isStill =
            now.StillMs >= LeastFlatMs && (now.StillFrames >= LeastFlatFrames || norm.Quiet >= 4 * norm.Count);
        if (isStill && (!isCoarse || others.AreWorking || known.Fault == ElectrodeFault.FlatLine))
        {
            return ElectrodeFault.FlatLine;
        }

        if (now.Pinned > Math.Max(0.3f, 2 * norm.Pinned) && now.Level > norm.Typical)
        {
            return ElectrodeFault.Saturation;
        }

        if (now.Hum > 0.75f * now.Swing && now.Hum > Math.Max(1.5f * norm.Hum, LeastHum * norm.Typical))
        {
            return ElectrodeFault.MainsHum;
        }

        if (now.Drift > 0.7f * now.Swing && now.Drift > Math.Max(3 * norm.Drift, 2 * norm.Typical))
        {
            return ElectrodeFault.MotionArtefact;
        }

        // An amplifier whose gain has run away does not reach its rails while the muscle rests.
        bool isToBlame = IsToBlameForExcess(now, norm, others);
        if (isToBlame && others.Excess > GrossExcess && now.Roughness <= norm.Roughness)
        {
            return ElectrodeFault.Saturation;
        }

        bool isNoisy =
            (isToBlame && (others.Excess > ClearExcess || IsBroadband(now, norm, others)))
            || (Glares(now, norm) && !CouldExplainGlare(now, others))
            || HasLiftedFromPair(now, norm, others, wasNoisy: known.Suspicion == ElectrodeFault.Noise);
        return isNoisy ? ElectrodeFault.Noise : ElectrodeFault.None;
    }

    /// <summary>It is louder than its muscle ever was. The less it sounds like noise, the louder it must be.</summary>
    public static bool Glares(in Reading now, ElectrodeNorm norm) =>
        now.IsWhite
            ? now.Level > BeyondLoud * norm.Loud
                && now.Level > (now.Roughness > norm.Roughness ? 4.5f : 6) * norm.Typical
            : now.Level > FarTooLoud * norm.Loud;

    /// <summary>How many of the others must glare too. Where muscle sounds like noise, a hard contraction makes half of a band glare.</summary>
    public static float LiftedShare(ElectrodeNorm norm, int others) =>
        norm.Roughness > RoughAsNoise && others > 2 ? 0.75f : 0.5f;

    /// <summary>Stricter than having no symptom, so that a fault does not flicker as contractions mask it.</summary>
    public static bool LooksWell(in Reading now, ElectrodeNorm norm, Comparison others) =>
        (others.Excess < SlightExcess && now.Level < TooLoud * norm.Loud)
        || (norm.Roughness > RoughAsNoise && now.Level < 3 * norm.Typical);

    /// <summary>
    /// One of two has too few witnesses for loudness to count, unless it got there from rest in an instant, and the
    /// other did not follow. It then stays in doubt for as long as it is loud.
    /// </summary>
    private static bool HasLiftedFromPair(in Reading now, ElectrodeNorm norm, Comparison others, bool wasNoisy) =>
        others.Count == 1
        && now.Level > 3 * norm.Typical
        && (
            wasNoisy
            || (
                now.LevelBefore < 0.6f * norm.Typical
                && (others.Excess > 0 || (now.Level > 5 * norm.Typical && !others.AreWorking))
            )
        );

    /// <summary>Among many channels the excess is the better judge. One other channel cannot vouch for this one.</summary>
    private static bool CouldExplainGlare(in Reading now, Comparison others) =>
        !others.AreGlaring && (others.Count > 2 || (others.Count == 2 && now.Level < 2 * others.Loudest));

    /// <summary>An excess also comes of a band that has turned, or of the only other channel fading.</summary>
    private static bool IsToBlameForExcess(in Reading now, ElectrodeNorm norm, Comparison others)
    {
        bool isPair = others.Count < 2;
        if (norm.Roughness <= RoughAsNoise)
        {
            return !isPair
                || now.Level > BeyondLoud * norm.Loud
                || (now.IsWhite && now.Roughness > norm.Roughness && now.Level > norm.Typical / 2);
        }

        // Wherever on the arm an electrode has come to lie, the muscle under it also stirs the one beside it.
        bool isAlone = !others.AreWorking && now.Level > 6 * others.Loudest;
        return isPair
            ? isAlone && now.Level > 4 * norm.Typical
            : (isAlone && now.Level > norm.Typical)
                || (now.Level > 3 * others.Loudest && now.Level > 5.5f * norm.Typical);
    }

    /// <summary>Noise that a contraction would mask gives itself away by its flat spectrum, with less excess or none.</summary>
    private static bool IsBroadband(in Reading now, ElectrodeNorm norm, Comparison others) =>
        now.IsWhite
        && !others.AreStraining
        && (
            (now.Level > TooLoud * norm.Loud && others.NearExcess > SlightExcess)
            || (now.Level > norm.Typical / 2 && now.Roughness > norm.Roughness && others.Excess > SlightExcess)
            || (
                now.Level > 3 * norm.Typical
                && now.Roughness > 1.15f * norm.Roughness
                && others.NearExcess > -ClearExcess
            )
        );
}
