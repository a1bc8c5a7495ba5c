namespace ProstheticController.Signals.Electrodes;

/// <summary>What the wearer was asked to do, which says what is normal.</summary>
internal enum Activity
{
    Unknown,
    Resting,
    Contracting,

    /// <summary>Moving the arm about, which stirs muscles and electrodes alike.</summary>
    Idling,
}

/// <summary>The signs of bad contact that need neither a calibration nor the size of the wearer's signal.</summary>
internal static class ContactSigns
{
    /// <summary>Of the swing. A real electrode with poor contact, which still serves the decoder, reaches 0.9.</summary>
    private const float NearlyAll = 0.95f;

    /// <summary>A hard contraction can clip an 8-bit sensor, but not for most of its samples.</summary>
    private const float PinnedAtRest = 0.15f;
    private const float PinnedAtWork = 0.6f;

    /// <summary>A quiet coarse channel also keeps to two values, but they lie close together.</summary>
    private const float LeastRailCounts = 8;

    /// <summary>A contraction of this size stirs every channel.</summary>
    private const float StirringCounts = 6;

    /// <param name="steps">Each channel's smallest change. One that leaps from rail to rail shows no count of its own.</param>
    public static bool IsSaturated(in ContactReading now, Activity activity, float[] steps, int channel) =>
        now.Pinned > (activity == Activity.Resting ? PinnedAtRest : PinnedAtWork)
        && now.Swing > LeastRailCounts * Math.Min(steps[channel], UsualCount(steps));

    /// <summary>A coarse channel may stand still for as long as the others move by only a few counts.</summary>
    /// <param name="steps">Each channel's smallest change. One that never changed is taken to be like the others.</param>
    public static bool IsFlat(in ContactReading now, IEnumerable<ContactReading> others, float[] steps, int channel) =>
        now.Swing == 0
        && Middling(others.Select(other => other.Level))
            > StirringCounts * (float.IsFinite(steps[channel]) ? steps[channel] : UsualCount(steps));

    /// <summary>Hum or movement, if there is little else. Either is a fault only if it is also large.</summary>
    public static ElectrodeFault Interference(in ContactReading now, Activity activity) =>
        now.Hum > NearlyAll * now.Swing ? ElectrodeFault.MainsHum
        : now.Drift > NearlyAll * now.Swing && activity != Activity.Idling ? ElectrodeFault.MotionArtefact
        : ElectrodeFault.None;

    /// <summary>One count of the sensor's converter, from each channel's smallest change.</summary>
    public static float UsualCount(float[] steps) => Middling(steps.Where(float.IsFinite));

    /// <summary>Of an even number, the lower of the middle two, since a fault makes a channel loud. Zero for none.</summary>
    public static float Middling(IEnumerable<float> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[(sorted.Length - 1) / 2] : 0;
}
