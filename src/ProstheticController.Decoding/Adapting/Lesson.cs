using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>How well the profile fits the wearer as the band sits now.</summary>
internal enum ProfileFit
{
    /// <summary>Nothing speaks against it.</summary>
    Familiar,

    /// <summary>The contractions are unlike the calibration's, so motions may be confused.</summary>
    Unfamiliar,

    /// <summary>The band may be turned or upside down, and the decoder has not followed it. Most motions would be wrong.</summary>
    Misplaced,
}

/// <summary>What the learner has made of a <see cref="WearMemory"/>. It depends on nothing else but the profile.</summary>
/// <param name="Adapted">The profile as the band sits now; null while nothing speaks for changing it.</param>
/// <param name="Placement">Where the band seems to sit.</param>
/// <param name="Counts">For each label, how many of the remembered contractions were taken for it.</param>
internal sealed record Lesson(WearMemory WearMemory, Profile? Adapted, Placement Placement, int[] Counts)
{
    public static Lesson None { get; } = new(WearMemory.None, null, default, []);

    /// <summary>Stands in while the learner studies a memory that says the calibration did not fit.</summary>
    public static Lesson Awaited { get; } = None with { IsAwaited = true };

    public bool IsAwaited { get; private init; }

    /// <summary>The band is probably not where it was calibrated.</summary>
    public bool HasMoved { get; init; }

    /// <summary>The labels of the motions that the limb does not make yet, since their patterns may be other motions'.</summary>
    public int[] InDoubt { get; init; } = [];

    /// <summary>Every motion is in doubt. The gate holds the limb for that, so <see cref="InDoubt"/> is empty.</summary>
    public bool IsLost { get; init; }

    /// <param name="isAdapting">The decoder uses <see cref="Adapted"/>.</param>
    public ProfileFit FitWhen(bool isAdapting) =>
        (isAdapting ? IsLost : HasMoved) ? ProfileFit.Misplaced
        : WearMemory.IsUnfamiliar || HasMoved ? ProfileFit.Unfamiliar
        : ProfileFit.Familiar;
}
