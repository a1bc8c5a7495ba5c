using System.Collections.Immutable;
using System.Numerics.Tensors;

namespace ProstheticController.Decoding.Adapting;

/// <summary>The mean features of a stretch of signal, or of several that were alike, in both of a profile's forms.</summary>
/// <remarks>They are kept as halves, which is exact enough, so that a black box can hold them just as they are.</remarks>
internal sealed record Excerpt(Half Seconds, Half[] Logarithm, Half[] Pairwise)
{
    /// <summary>The length of a usual contraction.</summary>
    public const double UsualS = 1;

    /// <inheritdoc cref="Pattern.Size"/>
    public Half? Size { get; init; }

    /// <summary>How many contractions it stands for.</summary>
    public int Count { get; init; } = 1;

    /// <summary>
    /// For each label, what the wearer has done that speaks against it, in log odds. Rest stands for no motion at all.
    /// Empty if nothing does.
    /// </summary>
    public Half[] Regrets { get; init; } = [];

    /// <summary>A briefer contraction is largely onset and release.</summary>
    public bool IsHold => (double)Seconds > UsualS * Count;

    public static Excerpt Of(double seconds, Pattern pattern) =>
        new((Half)seconds, Halves(pattern.Logarithm), Halves(pattern.Pairwise)) { Size = (Half?)pattern.Size };

    public Pattern ToPattern() => new(Floats(Logarithm), Floats(Pairwise), (float?)Size);

    public float RegretOf(int label) => Regrets.Length == 0 ? 0 : (float)Regrets[label];

    private static Half[] Halves(float[] values)
    {
        var halves = new Half[values.Length];
        TensorPrimitives.ConvertToHalf(values, halves);
        return halves;
    }

    private static float[] Floats(Half[] halves)
    {
        float[] values = new float[halves.Length];
        TensorPrimitives.ConvertToSingle(halves, values);
        return values;
    }
}

/// <summary>One way in which the band has sat.</summary>
/// <param name="Motions">For each label, what its contractions were like then; null if that is not known.</param>
/// <param name="IsFamiliar">The calibration fitted it.</param>
internal sealed record Wearing(Placement Placement, Excerpt?[] Motions, bool IsFamiliar);

/// <summary>One of the latest contractions.</summary>
/// <param name="Expected">Its log likelihood by what had been learnt when it came.</param>
/// <param name="Retried">The chance that it was another try at what the one before it was.</param>
/// <param name="Regrets">As in <see cref="Excerpt.Regrets"/>, from what the wearer did right after it.</param>
internal sealed record Attempt(Excerpt Excerpt, float Expected, float Retried, Half[] Regrets)
{
    public Excerpt Noted => Excerpt with { Regrets = Regrets };
}

/// <summary>
/// All that the learner remembers. It holds signal and no weights: those are worked out anew from the calibration each
/// time, so that a mistake cannot feed on itself.
/// </summary>
/// <param name="Contractions">Since the band was put on, in groups that were alike, oldest first.</param>
/// <param name="Rest">The quiet before the latest ones.</param>
/// <param name="Doubt">The chance that the band does not sit as it did for the calibration.</param>
internal sealed record WearMemory(ImmutableArray<Excerpt> Contractions, Excerpt? Rest, float Doubt, bool IsUnfamiliar)
{
    public static WearMemory None { get; } = new([], null, 0, false);

    /// <summary>The ways in which the band sat before, oldest first.</summary>
    public ImmutableArray<Wearing> Earlier { get; init; } = [];

    /// <summary>A lesson does not depend on these, so they are not stored.</summary>
    public ImmutableArray<Attempt> Attempts { get; init; } = [];

    /// <summary>For a profile that has the same calibration, but only some of the labels.</summary>
    public WearMemory Keeping(string[] labels, string[] kept)
    {
        T[] Kept<T>(T[] byLabel) => [.. byLabel.Where((_, label) => kept.Contains(labels[label]))];
        return this == None || labels.Length == kept.Length
            ? this
            : this with
            {
                Contractions = [.. Contractions.Select(each => each with { Regrets = Kept(each.Regrets) })],
                Earlier = [.. Earlier.Select(each => each with { Motions = Kept(each.Motions) })],
                Attempts = [],
            };
    }
}
