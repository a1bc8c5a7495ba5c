using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Fits the covariance decoder in closed form, and calibrates it on each repetition left out in turn.</summary>
internal static class CovarianceFit
{
    /// <summary>Windows much closer than this tell little that is new.</summary>
    private const double HopMs = 20;

    public static CovarianceModel Fit(TrainingSet set, CancellationToken cancel)
    {
        var extractor = new CovarianceFeatures(set.Layout, set.FrontEnd, set.Statistics.TypicalPower());
        float[] features = new float[CovarianceFeatures.CountFor(set.Layout.Channels)];

        Dictionary<int, ClassScatter> folds = [];
        foreach (IGrouping<int, Example> fold in set.Every(HopMs).GroupBy(example => example.Fold))
        {
            ClassScatter scatter = folds[fold.Key] = new(set.Labels.Length, features.Length);
            foreach (Example example in fold)
            {
                cancel.ThrowIfCancellationRequested();
                extractor.Compute(set.WindowOf(example), features);
                scatter.Add(features, example.Label);
            }
        }

        List<HeldOut> heldOut = [];
        foreach (IGrouping<int, Example> fold in set.Every(set.FrontEnd.StepMs).GroupBy(example => example.Fold))
        {
            Discriminants without = ClassScatter.Solve(
                folds.Where(other => other.Key != fold.Key).Select(other => other.Value)
            );
            foreach (Example example in fold)
            {
                cancel.ThrowIfCancellationRequested();
                float[] scores = new float[set.Labels.Length];
                extractor.Compute(set.WindowOf(example), features);
                without.Score(features, scores);
                heldOut.Add(new HeldOut(scores, example.Label));
            }
        }

        return new CovarianceModel(ClassScatter.Solve(folds.Values), Calibrator.Fit(heldOut, set.FrontEnd));
    }
}
