namespace ProstheticController.Signals.Electrodes;

/// <summary>What one reading of an envelope suggests, against the electrode's norm and its neighbours.</summary>
/// <remarks>
/// An envelope has no spectrum to give a fault away, and a hard contraction may clip it. What a muscle cannot do is to
/// move it faster than the electrode's smoothing allows, keep it perfectly level, or leave the other electrodes unstirred.
/// </remarks>
internal static class EnvelopeSymptoms
{
    /// <summary>Times the calibration's steepest changes.</summary>
    private const float Leap = 4;

    /// <summary>A level that has leapt, or lies far beyond the calibration, is stuck once it has been still for this long.</summary>
    private const float PlainlyStuckMs = 40;

    /// <summary>Any other may be a hard contraction that clips, for this long.</summary>
    public const float LongestClipMs = 1500;

    /// <summary>Times the calibration's loudest.</summary>
    private const float FarTooLoud = 2;

    /// <summary>Of the way from rest to the calibration's loudest.</summary>
    private const float RaisedShare = 0.3f;

    // As logarithms, beyond any calibrated motion: how far a channel stands over the others, or under them.
    private const float ClearExcess = 0.7f;
    private const float ClearDeficit = 1.2f;

    /// <param name="known">What it has failed with, or is suspected of.</param>
    public static ElectrodeFault Diagnose(in Reading now, ElectrodeNorm norm, Comparison others, ElectrodeFault known)
    {
        bool hasLeapt = HasLeapt(now, norm);
        if (IsRaised(now, norm))
        {
            bool isPlain =
                known is ElectrodeFault.Noise or ElectrodeFault.Saturation || now.Level > FarTooLoud * norm.Loud;
            return now.StillMs >= (isPlain ? PlainlyStuckMs : LongestClipMs) ? ElectrodeFault.Saturation
                : hasLeapt ? ElectrodeFault.Noise
                : others is { AreStirred: false, Count: > 0 } && others.Excess > ClearExcess
                    ? ElectrodeFault.MotionArtefact
                : ElectrodeFault.None;
        }

        // A dead electrode looks like a resting one, so it stays dead until it has shown otherwise. Most of the others
        // must be at work, or one that has lifted would make all the rest look dead.
        bool isSilent = now.Level <= 2 * norm.Quiet && now.Swing <= norm.Quiet;
        return isSilent
            && (
                known == ElectrodeFault.FlatLine
                || others is { AreStirred: true, AreWorking: true, Deficit: > ClearDeficit }
            )
                ? ElectrodeFault.FlatLine
            : hasLeapt ? ElectrodeFault.Noise
            : ElectrodeFault.None;
    }

    /// <summary>Stricter than having no symptom, so that a fault does not flicker as contractions mask it.</summary>
    public static bool LooksWell(in Reading now, ElectrodeNorm norm, Comparison others) =>
        !IsRaised(now, norm) || (others.AreStirred && others.Excess < 0);

    public static bool IsRaised(in Reading now, ElectrodeNorm norm) =>
        now.Level > float.Lerp(norm.Quiet, norm.Loud, RaisedShare);

    /// <summary>Roughness is relative to the level, so a faint signal's is no guide.</summary>
    public static bool HasLeapt(in Reading now, ElectrodeNorm norm) =>
        now.Roughness * now.Level > (Leap * norm.Roughness * Math.Max(now.Level, norm.Typical)) + norm.Count;
}
