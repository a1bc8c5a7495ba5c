namespace ProstheticController.Tests.Soaking;

internal static class Chance
{
    public static bool OneIn(this Random random, int times) => random.Next(times) == 0;

    public static double Between(this Random random, double least, double most) =>
        double.Lerp(least, most, random.NextDouble());

    /// <summary>Even in the logarithm, so that a 100 ms threshold is met as often as one of a second.</summary>
    public static double Scale(this Random random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());

    public static T Pick<T>(this Random random, IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
