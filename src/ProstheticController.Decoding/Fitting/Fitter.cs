using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Makes a wearer's profile from their trials.</summary>
public static class Fitter
{
    /// <exception cref="InputException">The trials or options will not do, or a network's trainer is missing.</exception>
    public static Profile Fit(TrialList trials, FitOptions options, CancellationToken cancel = default)
    {
        DecoderKind kind = options.ChosenDecoder;
        trials = trials.In(options.Beside?.Unit ?? options.From?.Unit);
        kind.Model.Require(trials, kind, options);
        string[] fingerprints =
        [
            .. options.From?.TrainedOn ?? [],
            .. options.Beside?.TrainedOn ?? [],
            .. trials.Trials.Select(trial => trial.Fingerprint()),
        ];

        (ChannelSet unused, trials) = ElectrodeSurvey.Examine(trials, options.Note);
        if (trials.Layout.Kind.Caveat is { } caveat)
        {
            options.Note(caveat);
        }

        var job = new FitJob(trials, kind, options, ChooseFrontEnd(trials, kind, options), unused);
        return kind.Model.Fit(job, cancel) with { TrainedOn = [.. fingerprints.Distinct()] };
    }

    /// <inheritdoc cref="WholeMotionSchemeModel.Carry"/>
    public static Profile CarryComposite(Profile earlier, Profile fresh, Action<string> note) =>
        WholeMotionSchemeModel.Carry(earlier, fresh, note);

    /// <inheritdoc cref="WholeMotionSchemeModel.RenewLevels"/>
    public static Profile RenewEffortLevels(Profile profile, TrialList trials, Action<string> note) =>
        WholeMotionSchemeModel.RenewLevels(profile, trials, note);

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
        FrontEndSettings frontEnd = usual with
        {
            WindowMs = options.WindowMs
                ?? Math.Max(usual.WindowMs, options.From is null ? trials.Layout.Kind.LeastWindowMs : 0),
            StepMs = options.StepMs ?? usual.StepMs,
            MainsHz = options.MainsHz ?? MainsFinder.Find(quietest, trials.Layout) ?? usual.MainsHz,
        };
        frontEnd.Validate(trials.Layout.RateHz);
        return frontEnd;
    }
}
