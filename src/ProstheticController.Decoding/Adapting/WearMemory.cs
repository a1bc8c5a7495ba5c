using System.Collections.Immutable;

namespace ProstheticController.Decoding.Adapting;

/// <summary>The mean features of a stretch of signal, in both of a profile's forms.</summary>
/// <remarks>They are kept as halves, which is exact enough, so that a black box can hold them just as they are.</remarks>
internal sealed record Excerpt(Half Seconds, Half[] Logarithm, Half[] Pairwise)
{
    public static Excerpt Of(double seconds, IEnumerable<float> logarithm, IEnumerable<float> pairwise) =>
        new((Half)seconds, [.. logarithm.Select(value => (Half)value)], [.. pairwise.Select(value => (Half)value)]);

    public static float[] Floats(Half[] features) => [.. features.Select(value => (float)value)];
}

/// <summary>
/// All that the learner remembers. It holds signal and no weights: those are worked out anew from the calibration each
/// time, so that a mistake cannot feed on itself.
/// </summary>
/// <param name="Contractions">The latest few of each motion, oldest first.</param>
/// <param name="Rest">The quiet before the latest ones.</param>
/// <param name="Doubt">Rises with each contraction that is unlike the calibration, and falls with each that is like it.</param>
internal sealed record WearMemory(ImmutableArray<Excerpt> Contractions, Excerpt? Rest, float Doubt, bool IsUnfamiliar)
{
    public static WearMemory None { get; } = new([], null, 0, false);
}
