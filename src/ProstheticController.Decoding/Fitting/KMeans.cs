using System.Numerics.Tensors;

namespace ProstheticController.Decoding.Fitting;

/// <summary>The two halves of a round of k-means.</summary>
internal static class KMeans
{
    /// <summary>A centre that is nearest to no point has no group.</summary>
    public static IEnumerable<IGrouping<int, float[]>> Group(float[][] points, float[][] centres) =>
        points.GroupBy(point => Nearest(centres, point));

    public static float[] Mean(IEnumerable<float[]> points) =>
        [.. points.First().Select((_, at) => points.Average(point => point[at]))];

    public static int Nearest(float[][] centres, ReadOnlySpan<float> point)
    {
        (int nearest, float least) = (0, float.PositiveInfinity);
        for (int centre = 0; centre < centres.Length; centre++)
        {
            float distance = TensorPrimitives.Distance(centres[centre], point);
            (nearest, least) = distance < least ? (centre, distance) : (nearest, least);
        }

        return nearest;
    }
}
