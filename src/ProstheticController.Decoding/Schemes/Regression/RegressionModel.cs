namespace ProstheticController.Decoding.Profiles;

/// <summary>Makes a profile a regressor. Its classes are then groups of similar targets.</summary>
/// <param name="Targets">For each class, a value for each DoF.</param>
public sealed record RegressionModel(string[] Dofs, float[][] Targets, double SmoothingMs)
{
    /// <summary>Targets beyond this are in units of their own, such as a glove's, and not shares of a range.</summary>
    internal const float LargestShare = 2;

    /// <summary>The class whose target goes furthest one way along a DoF and least along the others; null if none goes that way.</summary>
    internal int? PurestClass(int dof, int sign) =>
        Targets.Index().MaxBy(each => (2 * sign * each.Item[dof]) - each.Item.Sum(Math.Abs)) is var best
        && sign * best.Item[dof] > 0
            ? best.Index
            : null;

    /// <summary>A network learns and gives (target − centre) ÷ reach, which keeps it near ±1 in any unit.</summary>
    internal (float Centre, float Reach)[] NetworkScales() =>
        [
            .. Dofs.Select(
                    (_, dof) => (Low: Targets.Min(target => target[dof]), High: Targets.Max(target => target[dof]))
                )
                .Select(range =>
                    Math.Max(-range.Low, range.High) <= LargestShare
                        ? (0, 1)
                        : ((range.Low + range.High) / 2, Math.Max(1, (range.High - range.Low) / 2))
                ),
        ];
}
