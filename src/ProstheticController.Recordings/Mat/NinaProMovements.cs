namespace ProstheticController.Recordings.Mat;

/// <summary>Those of NinaPro's numbered movements that are motions of ours (Atzori et al. 2014, figure 2).</summary>
internal static class NinaProMovements
{
    /// <summary>Exercise A.</summary>
    private static readonly string?[] OfFingers =
    [
        "index_flexion",
        "index_extension",
        "middle_flexion",
        "middle_extension",
        "ring_flexion",
        "ring_extension",
        "little_flexion",
        "little_extension",
        "thumb_adduction",
        "thumb_abduction",
        "thumb_flexion",
        "thumb_extension",
    ];

    /// <summary>Exercise B. Its other movements are postures, or turn the wrist about another axis.</summary>
    private static readonly string?[] OfHandAndWrist =
    [
        null,
        null,
        null,
        null,
        Motions.HandOpen,
        Motions.HandClose,
        null,
        null,
        Motions.Supination,
        Motions.Pronation,
        null,
        null,
        Motions.WristFlexion,
        Motions.WristExtension,
        Motions.RadialDeviation,
        Motions.UlnarDeviation,
        null,
    ];

    /// <summary>A name or null for each, from 1. The databases number their exercises differently, so it goes by how many there are.</summary>
    public static string?[] Of(int? exercise, double highestLabel) =>
        exercise == 1 && highestLabel == OfFingers.Length ? OfFingers
        : exercise is 1 or 2 && highestLabel == OfHandAndWrist.Length ? OfHandAndWrist
        : [];
}
