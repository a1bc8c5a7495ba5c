namespace ProstheticController.Decoding.Profiles;

/// <summary>Makes a profile a regressor. Its classes are then groups of similar targets.</summary>
/// <param name="Targets">For each class, a value for each DoF.</param>
public sealed record RegressionModel(string[] Dofs, float[][] Targets, double SmoothingMs)
{
    /// <summary>Targets beyond this are in units of their own, such as a glove's, and not shares of a range.</summary>
    internal const float LargestShare = 2;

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

    /// <summary>What it gives where the muscles were quietest in calibration.</summary>
    internal float[] RestingTargets(ChannelStatistics statistics) =>
        Targets[
            statistics
                .Patterns.Index()
                .MinBy(each => each.Item.Zip(statistics.Deviations, (level, usual) => level / usual).Sum())
                .Index
        ];
}
