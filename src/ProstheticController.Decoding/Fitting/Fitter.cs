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
    /// <summary>An envelope has too few samples for less.</summary>
    private const double EnvelopeWindowMs = 200;

    /// <exception cref="InputException">The trials or options will not do, or a network's trainer is missing.</exception>
    public static Profile Fit(TrialList trials, FitOptions options, CancellationToken cancel = default)
    {
        DecoderKind kind = options.Decoder ?? DecoderKind.Named(options.From?.Decoder ?? DecoderKind.Covariance.Name);
        trials = trials.In(options.Beside?.Unit ?? options.From?.Unit);
        FitRequirements.Check(trials, kind, options);
        string[] fingerprints =
        [
            .. options.From?.TrainedOn ?? [],
            .. options.Beside?.TrainedOn ?? [],
            .. trials.Trials.Select(trial => trial.Fingerprint()),
        ];
        (ChannelSet unused, trials) = trials.Layout.IsEnvelope
            ? (default, trials)
            : ElectrodeSurvey.Examine(trials, options.Note);
        if (trials.Layout.IsEnvelope)
        {
            options.Note(
                $"at under {SensorLayout.MinRateHz} Hz the signal is taken to be an envelope: it is not filtered, and failed electrodes are not noticed"
            );
        }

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
            TrainedOn: [.. fingerprints.Distinct()]
        );
        profile = options.From is { } before ? CarryComposite(before, profile, options.Note) : profile;
        NoteOddTargets(profile, options.Note);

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

    /// <summary>Gives a fresh profile the whole motions of an earlier one, unless the band has turned between them.</summary>
    public static Profile CarryComposite(Profile earlier, Profile fresh, Action<string> note)
    {
        if (earlier is { Composite: not null, IsContinuous: true } && new Redonning(earlier, fresh).WholeTurn != 0)
        {
            note("the whole motions do not survive a turn of the band; record them again, and fit them with --beside");
            return fresh;
        }

        return fresh with
        {
            Composite = earlier.Composite,
        };
    }

    /// <summary>Sets anew where a profile's whole motions begin and end, from trials of them, rest and maximal effort.</summary>
    /// <exception cref="InputException">The trials will not do.</exception>
    public static Profile RenewEffortLevels(Profile profile, TrialList trials, Action<string> note)
    {
        var motions = new MotionSet(trials, profile.FrontEnd.MainsHz, ChannelSet.Of(profile.UnusedChannels), note);
        return profile with { Composite = profile.Composite! with { Levels = motions.Levels } };
    }

    private static void NoteOddTargets(Profile profile, Action<string> note)
    {
        if (
            profile.Regression?.Targets.Max(target => target.Max(Math.Abs))
            is > RegressionModel.LargestShare
                and float largest
        )
        {
            note(
                $"the targets reach {largest:0.#}, but 1 is full speed or the end of travel; scale them to run from -1 to 1"
            );
        }

        if (profile.RestingTargets().Any(target => Math.Abs(target) > 0.25))
        {
            note(
                "the targets are not 0 where the muscles are quietest, so control by velocity will not start; record rest, with targets of 0"
            );
        }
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
            WindowMs = options.WindowMs
                ?? Math.Max(defaults.WindowMs, trials.Layout.IsEnvelope && options.From is null ? EnvelopeWindowMs : 0),
            StepMs = options.StepMs ?? defaults.StepMs,
            MainsHz = options.MainsHz ?? MainsFinder.Find(quietest, trials.Layout) ?? defaults.MainsHz,
        };
        frontEnd.Validate(trials.Layout.RateHz);
        return frontEnd;
    }
}
