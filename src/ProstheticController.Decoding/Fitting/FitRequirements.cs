using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Refuses trials and options that do not suit a decoder, before any time is spent on them.</summary>
internal static class FitRequirements
{
    /// <exception cref="InputException">They do not.</exception>
    public static void Check(TrialList trials, DecoderKind kind, FitOptions options)
    {
        if (kind.IsComposite)
        {
            RequireTransferable(options, kind);
            RequireCompanion(options, trials);
        }
        else if (options.Beside is not null || options.Pretraining is not null)
        {
            throw new InputException(
                "--beside and --pretrain are for whole motions; add --decoder composite or composite-3d"
            );
        }
        else if (options.From is not null)
        {
            RequireContinuable(options.From, kind, trials);
        }

        RequireTeaching(trials, kind);
    }

    private static void RequireTransferable(FitOptions options, DecoderKind kind)
    {
        if (options.From is { } earlier && earlier.Composite?.Decoder != kind.Name)
        {
            throw new InputException(
                $"--from names a profile without a {kind.Name} network; name one that has it, or leave it out"
            );
        }

        if (options.From is not null && options.Pretraining is not null)
        {
            throw new InputException("--from and --pretrain both give the convolutions; keep one of them");
        }
    }

    private static void RequireCompanion(FitOptions options, TrialList trials)
    {
        if (options.Beside is not { } continuous)
        {
            return;
        }

        trials.Layout.RequireMatch(continuous.Layout, trials.Source);
        if (!continuous.IsContinuous || (options.WindowMs ?? options.StepMs ?? options.MainsHz) is not null)
        {
            throw new InputException(
                "--beside takes a continuous decoder's profile, with its window, step and mains; name one, and leave those options out"
            );
        }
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
