using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Mean features in both of a profile's forms, which are always moved together.</summary>
/// <param name="Size">For a pattern that has been brought to the standard effort, the logarithm of its power over that; otherwise null.</param>
internal sealed record Pattern(float[] Logarithm, float[] Pairwise, float? Size = null)
{
    public static Pattern Of(Profile profile, int label) =>
        new(profile.Covariance.Classes.Means[label], profile.Pairwise.Classes.Means[label]);

    /// <param name="parts">At least one must have weight.</param>
    public static Pattern MeanOf(IEnumerable<(Pattern Pattern, float Weight)> parts)
    {
        (Pattern? mean, float total) = (null, 0);
        foreach ((Pattern part, float weight) in parts.Where(part => part.Weight > 0))
        {
            total += weight;
            mean = mean?.Towards(part, weight / total) ?? part;
        }

        return mean!;
    }

    public Pattern Map(Func<float[], float[]> change) => new(change(Logarithm), change(Pairwise), Size);

    public Pattern Towards(Pattern other, float share) => Sum(1 - share, other, share);

    public Pattern Plus(Pattern other) => Sum(1, other, 1);

    public Pattern Minus(Pattern other) => Sum(1, other, -1);

    private Pattern Sum(float own, Pattern other, float theirs)
    {
        float[] Of(float[] first, float[] second)
        {
            float[] sum = new float[first.Length];
            TensorPrimitives.Multiply(first, own, sum);
            TensorPrimitives.MultiplyAdd(second, theirs, sum, sum);
            return sum;
        }

        return new(
            Of(Logarithm, other.Logarithm),
            Of(Pairwise, other.Pairwise),
            Size is null && other.Size is null ? null : (own * (Size ?? 0)) + (theirs * (other.Size ?? 0))
        );
    }
}
