using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Fits Gaussian classes to any features in closed form, and calibrates them on each repetition left out in turn.</summary>
internal sealed class GaussianFit
{
    /// <summary>Windows much closer than this tell little that is new.</summary>
    private const double HopMs = 20;

    private readonly TrainingSet _set;
    private readonly Dictionary<Example, float[]> _features = [];
    private readonly Dictionary<int, ClassScatter> _folds = [];

    public GaussianFit(TrainingSet set, int size, Action<Window, Span<float>> extract, CancellationToken cancel)
    {
        _set = set;
        foreach (Example example in set.Every(HopMs).Union(set.Every(set.FrontEnd.StepMs)))
        {
            cancel.ThrowIfCancellationRequested();
            extract(set.WindowOf(example), _features[example] = new float[size]);
        }

        foreach (IGrouping<int, Example> fold in set.Every(HopMs).GroupBy(example => example.Fold))
        {
            ClassScatter scatter = _folds[fold.Key] = new(set.Labels.Length, size);
            foreach (Example example in fold)
            {
                scatter.Add(_features[example], example.Label);
            }
        }

        Classes = ClassScatter.Solve(_folds.Values);
    }

    /// <summary>From every repetition.</summary>
    public Gaussians Classes { get; }

    public static GaussianFit Of(TrainingSet set, CovarianceForm form, CancellationToken cancel) =>
        new(
            set,
            CovarianceFeatures.CountFor(set.Layout.Channels),
            new CovarianceFeatures(set.Layout, set.FrontEnd, set.Statistics.TypicalPower(), form).Compute,
            cancel
        );

    /// <param name="blend">Adds what is known from elsewhere.</param>
    /// <param name="profile">The one that the classes are for.</param>
    public GaussianModel Calibrated(Profile profile, Func<Gaussians, Gaussians>? blend = null)
    {
        blend ??= classes => classes;
        List<HeldOutWindow> heldOut = [];
        foreach (IGrouping<int, Example> fold in _set.Every(_set.FrontEnd.StepMs).GroupBy(example => example.Fold))
        {
            var without = new Discriminants(
                blend(ClassScatter.Solve(_folds.Where(other => other.Key != fold.Key).Select(other => other.Value)))
            );
            foreach (Example example in fold)
            {
                heldOut.Add(new(example, new float[_set.Labels.Length]));
                without.Score(_features[example], heldOut[^1].Outputs);
            }
        }

        return new GaussianModel(
            blend(Classes),
            WindowSchemeModel.Of(profile).CalibrateClasses(profile, _set, heldOut)
        );
    }
}
