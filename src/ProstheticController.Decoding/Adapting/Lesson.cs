using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>How well the profile fits the wearer as the band sits now.</summary>
internal enum ProfileFit
{
    /// <summary>Nothing speaks against it.</summary>
    Familiar,

    /// <summary>The contractions are unlike the calibration's, so motions may be confused.</summary>
    Unfamiliar,

    /// <summary>The band is turned or upside down, and the decoder has not followed it. Most motions would be wrong.</summary>
    Misplaced,
}

/// <summary>What the learner has made of a <see cref="WearMemory"/>. It depends on nothing else but the profile.</summary>
/// <param name="Adapted">The profile as the band sits now; null while too little is known to change it.</param>
/// <param name="Placement">Where the band seems to sit; the default unless the contractions are unfamiliar.</param>
/// <param name="Counts">For each label, how many of the remembered contractions were taken for it.</param>
internal sealed record Lesson(WearMemory WearMemory, Profile? Adapted, Placement Placement, int[] Counts)
{
    public static Lesson None { get; } = new(WearMemory.None, null, default, []);

    /// <summary>The band is probably not where it was calibrated.</summary>
    public bool HasMoved { get; init; }

    /// <summary><see cref="Adapted"/> is probably for where it is now.</summary>
    public bool HasFollowed { get; init; }

    /// <param name="isAdapting">The decoder uses <see cref="Adapted"/>.</param>
    public ProfileFit FitWhen(bool isAdapting) =>
        !WearMemory.IsUnfamiliar ? ProfileFit.Familiar
        : HasMoved && !(isAdapting && HasFollowed) ? ProfileFit.Misplaced
        : ProfileFit.Unfamiliar;
}
