using ProstheticController.Decoding.Composite;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Makes a wearer's profile from their trials.</summary>
public static class Fitter
{
    /// <exception cref="InputException">The trials or options will not do, or a network's trainer is missing.</exception>
    public static Profile Fit(TrialList trials, FitOptions options, CancellationToken cancel = default)
    {
        DecoderKind kind = options.Decoder ?? DecoderKind.Named(options.From?.Decoder ?? DecoderKind.Covariance.Name);
        FitRequirements.Check(trials, kind, options);
        string[] fingerprints =
        [
            .. options.From?.TrainedOn ?? [],
            .. options.Beside?.TrainedOn ?? [],
            .. trials.Trials.Select(trial => trial.Fingerprint()),
        ];
        (ChannelSet unused, trials) = ElectrodeSurvey.Examine(trials, options.Note);
        FrontEndSettings frontEnd = ChooseFrontEnd(trials, kind, options);
        ElectrodeNorm[] electrodes = ElectrodeNorm.Measure(
            trials.Trials.Select(trial => trial.Frames),
            trials.Layout,
            frontEnd
        );
        if (kind.IsComposite)
        {
            var motions = new MotionSet(trials, frontEnd.MainsHz, unused, options.Note);
            CompositeModel composite = new CompositeFit(kind, motions, trials.Source).Train(options, cancel);
            return (options.Beside ?? WithoutDecoder(trials, kind, frontEnd, electrodes, unused)) with
            {
                Composite = composite,
                TrainedOn = [.. fingerprints.Distinct()],
            };
        }

        var set = new TrainingSet(trials, frontEnd, options.Note, kind.IsRegressor);
        RegressionModel? regression = kind.SmoothingMs is { } smoothingMs
            ? new([.. trials.Dofs], set.ClassTargets, smoothingMs)
            : null;
        var covariance = GaussianFit.Of(set, CovarianceForm.Logarithm, cancel);
        var pairwise = GaussianFit.Of(set, CovarianceForm.Pairwise, cancel);
        var profile = new Profile(
            kind.Name,
            set.Layout,
            frontEnd,
            set.Labels,
            set.Statistics,
            electrodes,
            unused.ToArray(),
            covariance.Calibrated(regression: regression),
            pairwise.Calibrated(regression: regression),
            Unit: trials.Unit,
            Regression: regression,
            TrainedOn: [.. fingerprints.Distinct()],
            Composite: options.From?.Composite
        );

        bool isBrief = trials
            .Trials.Where(trial => trial.Label != Motions.Rest)
            .CountBy(trial => trial.Label)
            .All(label => label.Value == 1);
        if (options.From is { } earlier && (!kind.IsNetwork || (isBrief && options.Batches is null)))
        {
            return new Adaptation(earlier, set, options.Note).Apply(profile, covariance, pairwise, cancel);
        }

        if (set.LoneLabels.Count > 0 && !kind.IsRegressor)
        {
            options.Note(
                $"only one repetition of {string.Join(", ", set.LoneLabels)}: parts of it are held out, so confidence will be optimistic"
            );
        }

        return kind.IsNetwork ? NetworkFit.AddNetwork(profile, set, options, cancel) : profile;
    }

    /// <summary>What the step needs to watch the electrodes.</summary>
    private static Profile WithoutDecoder(
        TrialList trials,
        DecoderKind kind,
        FrontEndSettings frontEnd,
        ElectrodeNorm[] electrodes,
        ChannelSet unused
    )
    {
        (float[] means, float[] deviations) = ChannelStatistics.Measure(
            [.. trials.Trials.Select(trial => new Signal(trial.Frames, trials.Layout, frontEnd))],
            trials.Layout.Channels
        );
        var statistics = new ChannelStatistics(means, deviations, [], trials.Offsets());
        return new(
            kind.Name,
            trials.Layout,
            frontEnd,
            [],
            statistics,
            electrodes,
            unused.ToArray(),
            GaussianModel.None,
            GaussianModel.None,
            Unit: trials.Unit
        );
    }

    private static FrontEndSettings ChooseFrontEnd(TrialList trials, DecoderKind kind, FitOptions options)
    {
        if (options.Beside is { } continuous)
        {
            return continuous.FrontEnd;
        }

        // Hum shows best at rest.
        Trial[] rest = [.. trials.Trials.Where(trial => trial.Label == Motions.Rest)];
        IEnumerable<float[]> quietest = (rest.Length > 0 ? rest : trials.Trials).Select(trial => trial.Frames);

        FrontEndSettings defaults = kind.IsComposite ? kind.FrontEnd : options.From?.FrontEnd ?? kind.FrontEnd;
        FrontEndSettings frontEnd = defaults with
        {
            WindowMs = options.WindowMs ?? defaults.WindowMs,
            StepMs = options.StepMs ?? defaults.StepMs,
            MainsHz = options.MainsHz ?? MainsFinder.Find(quietest, trials.Layout) ?? defaults.MainsHz,
        };
        frontEnd.Validate(trials.Layout.RateHz);
        return frontEnd;
    }
}
