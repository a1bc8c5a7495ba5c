using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>What to fit. A setting left null comes from <see cref="From"/>, or else from the decoder's defaults.</summary>
public sealed record FitOptions
{
    public DecoderKind? Decoder { get; init; }

    public double? WindowMs { get; init; }

    public double? StepMs { get; init; }

    /// <summary>If null, it is found from the hum in the trials.</summary>
    public double? MainsHz { get; init; }

    /// <summary>A profile whose network is trained further.</summary>
    public Profile? From { get; init; }

    public int Seed { get; init; }

    /// <summary>How many batches a network is trained on.</summary>
    public int? Batches { get; init; }

    /// <summary>Told of what the user should know, though it does not stop the fit.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>Told how much of a network's training is done, from 0 to 1.</summary>
    public Action<double> Progress { get; init; } = _ => { };
}

/// <summary>Makes a wearer's profile from their trials.</summary>
public static class Fitter
{
    /// <exception cref="InputException">The trials or options will not do, or a network's trainer is missing.</exception>
    public static Profile Fit(TrialList trials, FitOptions options, CancellationToken cancel = default)
    {
        DecoderKind kind = options.Decoder ?? DecoderKind.Named(options.From?.Decoder ?? DecoderKind.Covariance.Name);
        if (options.From is { } earlier)
        {
            RequireContinuable(earlier, kind, trials);
        }

        FrontEndSettings defaults = options.From?.FrontEnd ?? kind.FrontEnd;
        FrontEndSettings frontEnd = defaults with
        {
            WindowMs = options.WindowMs ?? defaults.WindowMs,
            StepMs = options.StepMs ?? defaults.StepMs,
            MainsHz = options.MainsHz ?? FindMains(trials) ?? defaults.MainsHz,
        };
        frontEnd.Validate(trials.Layout.RateHz);

        var set = new TrainingSet(trials, frontEnd, options.Note);
        var profile = new Profile(
            kind.Name,
            set.Layout,
            frontEnd,
            set.Labels,
            set.Statistics,
            CovarianceFit.Fit(set, cancel),
            Unit: trials.Unit
        );
        return kind.IsNetwork ? NetworkFit.AddNetwork(profile, set, options, cancel) : profile;
    }

    /// <summary>Hum shows best at rest.</summary>
    private static double? FindMains(TrialList trials)
    {
        Trial[] rest = [.. trials.Trials.Where(trial => trial.Label == Motions.Rest)];
        return MainsFinder.Find((rest.Length > 0 ? rest : trials.Trials).Select(trial => trial.Frames), trials.Layout);
    }

    private static void RequireContinuable(Profile earlier, DecoderKind kind, TrialList trials)
    {
        if (!kind.IsNetwork)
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
