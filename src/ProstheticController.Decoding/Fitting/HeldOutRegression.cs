using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Fitting;

internal static class HeldOutRegression
{
    /// <summary>Returns the calibration with R², in percent, as its held-out figure.</summary>
    /// <param name="outputs">In order of time, one step apart.</param>
    /// <param name="areScores">They are the scores of the target classes, rather than estimates.</param>
    public static Calibration Rate(
        Calibration calibration,
        IEnumerable<(Example Example, float[] Values)> outputs,
        bool areScores,
        RegressionModel model,
        TrainingSet set
    )
    {
        var pool = new EstimatePool(model, set.FrontEnd);
        (float[] Truth, DofValues Estimate)[] pairs =
        [
            .. outputs.Select(output =>
                (
                    set.TargetOf(output.Example),
                    areScores ? pool.AddScores(output.Values, calibration) : pool.AddOutputs(output.Values)
                )
            ),
        ];
        return calibration with { HeldOutAccuracy = 100 * RSquared.Of(pairs) };
    }
}
