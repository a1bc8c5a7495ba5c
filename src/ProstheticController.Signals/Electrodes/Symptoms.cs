namespace ProstheticController.Signals.Electrodes;

/// <summary>A channel beside the others.</summary>
/// <param name="Excess">Its median over them.</param>
/// <param name="NearExcess">Its second highest, which is over a channel that this one usually follows closely.</param>
/// <param name="AreWorking">Most of them show a contraction, whose crosstalk must stir this one too.</param>
/// <param name="AreStraining">Two or more are louder than in calibration, as in a hard contraction.</param>
internal readonly record struct Comparison(float Excess, float NearExcess, bool AreWorking, bool AreStraining);

/// <summary>What one reading suggests, against the electrode's norm and its neighbours.</summary>
/// <remarks>
/// Loudness alone is never a symptom, since a hard contraction is loud. What muscle cannot do is to be louder, beside
/// the other channels, than any calibrated motion made it: that is the excess, as a logarithm.
/// </remarks>
internal static class Symptoms
{
    /// <summary>A live amplifier's noise changes the value sooner than this.</summary>
    private const float LeastFlatMs = 30;

    /// <summary>Factors of 1.3, 3.3 and 6.</summary>
    private const float SlightExcess = 0.3f;
    private const float ClearExcess = 1.2f;
    private const float GrossExcess = 1.8f;

    /// <summary>Times the calibration's loudest.</summary>
    private const float TooLoud = 1.5f;

    /// <summary>Times the channel's typical level. The notch copes with less.</summary>
    private const float LeastHum = 2f;

    /// <summary>The least that a short stretch of white noise has. At 1 kHz muscle has about half as much.</summary>
    private const float WhiteRoughness = 1.1f;

    /// <param name="wasFlat">It has failed as a flat line, and not changed since.</param>
    public static ElectrodeFault Diagnose(in Reading now, ElectrodeNorm norm, Comparison others, bool wasFlat)
    {
        // A sensor as coarse as the gForce may stand still for any time at rest, so there it proves nothing.
        bool isCoarse = norm.Quiet < 2 * norm.Count;
        if (now.StillMs >= LeastFlatMs && (!isCoarse || others.AreWorking || wasFlat))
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
        if (others.Excess > GrossExcess && now.Roughness <= norm.Roughness)
        {
            return ElectrodeFault.Saturation;
        }

        return others.Excess > ClearExcess || IsBroadband(now, norm, others)
            ? ElectrodeFault.Noise
            : ElectrodeFault.None;
    }

    /// <summary>Stricter than having no symptom, so that a fault does not flicker as contractions mask it.</summary>
    public static bool LooksWell(in Reading now, ElectrodeNorm norm, Comparison others) =>
        others.Excess < SlightExcess && now.Level < TooLoud * norm.Loud;

    /// <summary>Noise that a contraction would mask gives itself away by its flat spectrum, with less excess or none.</summary>
    private static bool IsBroadband(in Reading now, ElectrodeNorm norm, Comparison others) =>
        now.Roughness > WhiteRoughness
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
