using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Makes a wearer's profile from their trials.</summary>
public static class Fitter
{
    /// <summary>In a slow stream, the usual window would have too few samples.</summary>
    private const double SlowWindowMs = 200;

    /// <exception cref="InputException">The trials or options will not do, or a network's trainer is missing.</exception>
    public static Profile Fit(TrialList trials, FitOptions options, CancellationToken cancel = default)
    {
        DecoderKind kind = options.ChosenDecoder;
        RequireModel(kind, options);
        trials = trials.In(options.Beside?.Unit ?? options.From?.Unit);
        string[] fingerprints =
        [
            .. options.From?.TrainedOn ?? [],
            .. options.Beside?.TrainedOn ?? [],
            .. trials.Trials.Select(trial => trial.Fingerprint()),
        ];

        FitJob job = Prepare(trials, options);
        Profile profile = kind.Model.Fit(job, cancel) with { TrainedOn = [.. fingerprints.Distinct()] };
        return kind.Model.LearnsUse(profile) && !options.IsForReview && !IdleFit.IsAllIdle(trials)
            ? UseFit.Add(profile, job.Trials.Trials, cancel)
            : profile;
    }

    /// <inheritdoc cref="WholeMotionSchemeModel.Carry"/>
    public static Profile CarryComposite(Profile earlier, Profile fresh, Action<string> note) =>
        WholeMotionSchemeModel.Carry(earlier, fresh, note);

    /// <inheritdoc cref="WholeMotionSchemeModel.RenewLevels"/>
    public static Profile RenewEffortLevels(Profile profile, TrialList trials, Action<string> note) =>
        WholeMotionSchemeModel.RenewLevels(profile, trials, note);

    /// <summary>Chooses the front end, and leaves out the electrodes and trials that are spoilt.</summary>
    /// <exception cref="InputException">The trials or options will not do.</exception>
    internal static FitJob Prepare(TrialList trials, FitOptions options)
    {
        DecoderKind kind = options.ChosenDecoder;
        kind.Model.Require(trials, kind, options);
        SignalKind signal = ChooseSignal(trials, options);
        (ChannelSet unused, trials) = BadElectrodeFinder.Examine(trials, signal, options.Note, options.Electrodes);
        FrontEndSettings frontEnd = signal.Suit(
            ChooseFrontEnd(trials, kind, options),
            [.. trials.Trials.Select(trial => trial.Frames)],
            trials.Layout,
            unused
        );
        return InterferedTrials.LeftOutOf(new(trials, kind, options, frontEnd, unused));
    }

    private static void RequireModel(DecoderKind kind, FitOptions options)
    {
        if (options.Model is null && kind.IsImported && options.From is null)
        {
            throw new InputException(
                $"the {kind.Name} decoder is a model of your own",
                "train one on what 'prosthetic export' writes, and name it with --model"
            );
        }

        if (options.Model is not null && !kind.IsImported)
        {
            throw new InputException(
                $"--model does not go with the {kind.Name} decoder",
                "leave out --decoder, or give onnx-regression for a regressor"
            );
        }

        if (options is { Model: not null } and ({ From: not null } or { Batches: not null }))
        {
            throw new InputException("the model of --model is trained already", "leave out --from and --batches");
        }
    }

    /// <exception cref="InputException">The trials cannot be of the kind that was asked for, or that an earlier profile has.</exception>
    private static SignalKind ChooseSignal(TrialList trials, FitOptions options)
    {
        options.Signal?.RequireRate(trials.Layout.RateHz);
        SignalKind seen = options.Signal ?? SignalGuess.Of(trials.Trials.Select(trial => trial.Frames), trials.Layout);
        if ((options.Beside ?? options.From)?.SignalKind is not { } earlier)
        {
            if (seen.IsSmooth && options.Signal is null)
            {
                options.Note("the electrodes give envelopes, not raw EMG; if that is wrong, give --signal raw");
            }

            return seen;
        }

        return earlier.Name == seen.Name || IdleFit.IsAllIdle(trials)
            ? earlier
            : throw new InputException(
                $"{trials.Source}: has {seen.Title}, but the earlier profile is for {earlier.Title}",
                options.Signal is null
                    ? $"fit afresh, or give --signal {earlier.Name} if that is what it has"
                    : "fit afresh"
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
        FrontEndSettings usual = kind.Model.UsualFrontEnd(kind, options);
        bool isSlow =
            trials.Layout.RateHz < SensorLayout.MinRateHz && usual.WindowMs <= FrontEndSettings.Default.WindowMs;
        FrontEndSettings frontEnd = usual with
        {
            WindowMs = options.WindowMs ?? Math.Max(usual.WindowMs, isSlow ? SlowWindowMs : 0),
            StepMs = options.StepMs ?? usual.StepMs,
            MainsHz = options.MainsHz ?? MainsFinder.Find(quietest, trials.Layout) ?? usual.MainsHz,
        };
        frontEnd.Validate(trials.Layout.RateHz);
        return frontEnd;
    }
}
