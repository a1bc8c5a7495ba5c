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
        if (options.From is not null)
        {
            RequireContinuable(options.From, kind, trials);
        }

        RequireTeaching(trials, kind);
        string[] fingerprints =
        [
            .. options.From?.TrainedOn ?? [],
            .. trials.Trials.Select(trial => trial.Fingerprint()),
        ];
        (ChannelSet unused, trials) = ElectrodeSurvey.Examine(trials, options.Note);
        FrontEndSettings frontEnd = ChooseFrontEnd(trials, kind, options);
        var set = new TrainingSet(trials, frontEnd, options.Note, kind.IsRegressor);
        RegressionModel? regression = kind.SmoothingMs is { } smoothingMs
            ? new([.. trials.Dofs], set.ClassTargets, smoothingMs)
            : null;
        var covariance = GaussianFit.Of(set, CovarianceForm.Logarithm, cancel);
        var pairwise = GaussianFit.Of(set, CovarianceForm.Pairwise, cancel);
        ElectrodeNorm[] electrodes = ElectrodeNorm.Measure(
            trials.Trials.Select(trial => trial.Frames),
            set.Layout,
            frontEnd
        );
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
            TrainedOn: [.. fingerprints.Distinct()]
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

    private static FrontEndSettings ChooseFrontEnd(TrialList trials, DecoderKind kind, FitOptions options)
    {
        // Hum shows best at rest.
        Trial[] rest = [.. trials.Trials.Where(trial => trial.Label == Motions.Rest)];
        IEnumerable<float[]> quietest = (rest.Length > 0 ? rest : trials.Trials).Select(trial => trial.Frames);

        FrontEndSettings defaults = options.From?.FrontEnd ?? kind.FrontEnd;
        FrontEndSettings frontEnd = defaults with
        {
            WindowMs = options.WindowMs ?? defaults.WindowMs,
            StepMs = options.StepMs ?? defaults.StepMs,
            MainsHz = options.MainsHz ?? MainsFinder.Find(quietest, trials.Layout) ?? defaults.MainsHz,
        };
        frontEnd.Validate(trials.Layout.RateHz);
        return frontEnd;
    }

    private static void RequireTeaching(TrialList trials, DecoderKind kind)
    {
        if (kind.IsRegressor && (trials.Dofs.Count is 0 or > DofValues.Capacity || !ProfileCheck.AreNames(trials.Dofs)))
        {
            throw new InputException(
                $"{trials.Source}: {kind.Name} needs 1 to {DofValues.Capacity} different targets; add columns such as target:wrist to the list or its recordings"
            );
        }

        if (!kind.IsRegressor && trials.Trials.Any(trial => trial.Label.Length == 0))
        {
            throw new InputException(
                $"{trials.Source}: a trial has targets but no label; label it, or use --decoder covariance-regression"
            );
        }
    }

    private static void RequireContinuable(Profile earlier, DecoderKind kind, TrialList trials)
    {
        if (!kind.CanContinue)
        {
            throw new InputException($"the {kind.Name} decoder is fitted afresh from the trials; leave out --from");
        }

        if (earlier.Decoder != kind.Name)
        {
            throw new InputException(
                $"--from names a {earlier.Decoder} profile; name a {kind.Name} one, or leave it out"
            );
        }

        trials.Layout.RequireMatch(earlier.Layout, trials.Source);
    }
}
