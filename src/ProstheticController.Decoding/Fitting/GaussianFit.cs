using System.Numerics.Tensors;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Fits Gaussian classes to any features in closed form, and calibrates them on each repetition left out in turn.</summary>
internal sealed class GaussianFit
{
    /// <summary>Windows much closer than this tell little that is new.</summary>
    private const double HopMs = 20;

    /// <summary>Pooling averages away what changes from window to window, but not an error that lasts this long.</summary>
    private const double LastingMs = 500;

    /// <summary>So such errors count this much more. It was chosen on held-out repetitions, and on half of the people in wear.</summary>
    private const double LastingWeight = 4;

    private readonly TrainingSet _set;
    private readonly bool _allowsForEffort;
    private readonly Dictionary<Example, float[]> _features = [];
    private readonly Dictionary<int, ClassScatter> _folds = [];
    private readonly Dictionary<int, ClassScatter> _lastingFolds = [];

    /// <param name="forHeldMotions">Each class counts alike however long it was recorded, and errors that last count more.</param>
    /// <param name="allowsForEffort">Held motions also get the <see cref="EffortAllowance"/>.</param>
    public GaussianFit(
        TrainingSet set,
        int size,
        Action<Window, Span<float>> extract,
        CancellationToken cancel,
        bool forHeldMotions = false,
        bool allowsForEffort = false
    )
    {
        (_set, _allowsForEffort) = (set, allowsForEffort);
        foreach (Example example in set.Every(HopMs).Union(set.Every(set.FrontEnd.StepMs)))
        {
            cancel.ThrowIfCancellationRequested();
            extract(set.WindowOf(example), _features[example] = new float[size]);
        }

        Example[] examples = set.Every(HopMs);
        Dictionary<int, int> counts = examples.CountBy(example => example.Label).ToDictionary();
        foreach (IGrouping<int, Example> fold in examples.GroupBy(example => example.Fold))
        {
            ClassScatter scatter = _folds[fold.Key] = new(set.Labels.Length, size);
            ClassScatter? lasting = forHeldMotions ? _lastingFolds[fold.Key] = new(set.Labels.Length, size) : null;
            foreach (
                Example[] stretch in fold.GroupBy(example => (example.Trial, example.Label), (_, own) => own.ToArray())
            )
            {
                double weight = forHeldMotions ? 1.0 / counts[stretch[0].Label] : 1;
                foreach ((int at, Example example) in stretch.Index())
                {
                    scatter.Add(_features[example], example.Label, weight);
                    lasting?.Add(MeanAround(at, stretch), example.Label, weight);
                }
            }
        }

        Classes = Solve(_folds.Keys);
    }

    /// <summary>From every repetition.</summary>
    public Gaussians Classes { get; }

    public static GaussianFit Of(TrainingSet set, CovarianceForm form, bool forHeldMotions, CancellationToken cancel) =>
        new(
            set,
            set.SignalKind.Subjects(set.Layout.Channels).Length,
            set.SignalKind.NewFeatures(set.Layout, set.FrontEnd, set.Statistics.TypicalPower(), form).Compute,
            cancel,
            forHeldMotions,
            allowsForEffort: form == CovarianceForm.Logarithm || set.SignalKind.IsSmooth
        );

    /// <param name="profile">The one that the classes are for.</param>
    public GaussianModel Calibrated(Profile profile) =>
        new(Classes, WindowSchemeModel.Of(profile).CalibrateClasses(profile, _set, HeldOut(classes => classes)));

    /// <summary>The scores of each repetition's windows, one step apart, by classes that were fitted without it.</summary>
    public List<HeldOutWindow> HeldOut(Func<Gaussians, Gaussians> blend)
    {
        List<HeldOutWindow> heldOut = [];
        foreach (IGrouping<int, Example> fold in _set.Every(_set.FrontEnd.StepMs).GroupBy(example => example.Fold))
        {
            var without = new Discriminants(blend(Solve([.. _folds.Keys.Except([fold.Key])])));
            foreach (Example example in fold)
            {
                heldOut.Add(new(example, new float[_set.Labels.Length]));
                without.Score(_features[example], heldOut[^1].Outputs);
            }
        }

        return heldOut;
    }

    private Gaussians Solve(IReadOnlyCollection<int> folds)
    {
        Gaussians each = ClassScatter.Solve(folds.Select(fold => _folds[fold]));
        if (_lastingFolds.Count == 0)
        {
            return each;
        }

        int? rest = Array.IndexOf(_set.Labels, Motions.Rest) is >= 0 and int found ? found : null;
        var ring = new ElectrodeRing(_set.Layout, _set.FrontEnd);

        // Every error of an envelope lasts, so there is no noise to discount.
        if (_set.SignalKind.IsSmooth)
        {
            return _allowsForEffort ? EffortAllowance.AddToLevels(each, rest, ring) : each;
        }

        Gaussians lasting = ClassScatter.Solve(folds.Select(fold => _lastingFolds[fold]));
        var both = Gaussians.From(
            each.Means.Length,
            each.Size,
            (label, i) => each.Means[label][i],
            (i, j) => each.Between(i, j) + (LastingWeight * lasting.Between(i, j))
        );
        return _allowsForEffort ? EffortAllowance.AddTo(both, lasting, rest, ring) : both;
    }

    private float[] MeanAround(int at, Example[] stretch)
    {
        int reach = (int)(LastingMs / HopMs / 2);
        ReadOnlySpan<Example> near = stretch.AsSpan(Math.Max(0, at - reach)..Math.Min(stretch.Length, at + reach + 1));
        float[] mean = new float[_features[stretch[at]].Length];
        foreach (Example example in near)
        {
            TensorPrimitives.MultiplyAdd(_features[example], 1f / near.Length, mean, mean);
        }

        return mean;
    }
}
