using System.CommandLine;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;

namespace ProstheticController.Cli;

/// <summary>The options of <c>fit</c> that redo or drop single motions of an earlier profile.</summary>
internal sealed class RepertoireOptions
{
    public Option<string> Redo { get; } =
        Usage.Text("--redo", "LIST", "Motions of --from that the trials alone are to teach, with commas between.");

    public Option<string> Drop { get; } =
        Usage.Text("--drop", "LIST", "Motions of --from to leave out, with commas between. This needs no TRIALS.");

    /// <summary>Leaves out the trials of dropped motions.</summary>
    /// <exception cref="InputException">A motion that is to be redone has no trial, or no other is left.</exception>
    public static TrialList Suited(TrialList trials, FitOptions options)
    {
        if (options.Redone.Except(trials.Trials.Select(trial => trial.Label)).FirstOrDefault() is { } missing)
        {
            throw new InputException(
                $"{trials.Source}: has no trial of {InputException.Quote(missing)} to redo it from",
                "record it, with rest"
            );
        }

        return options.Dropped.Count == 0 ? trials
            : trials.Trials.Where(trial => !options.Dropped.Contains(trial.Label)).ToArray() is [_, ..] kept
                ? trials with
                {
                    Trials = kept,
                }
            : throw new InputException($"{trials.Source}: has only motions that are dropped", "leave the trials out");
    }

    /// <exception cref="InputException">They do not suit the earlier profile.</exception>
    public FitOptions Apply(ParseResult parsed, FitOptions options)
    {
        string[] Named(Option<string> option) => CalibrationPlan.Spelt(parsed.GetValue(option)?.Split(',') ?? []);
        (string[] redone, string[] dropped) = (Named(Redo), Named(Drop));
        if (redone.Length + dropped.Length == 0)
        {
            return options;
        }

        if (options.From is not { } earlier)
        {
            throw new InputException("--redo and --drop change a profile", "name it with --from");
        }

        string[] left = Repertoire.Without(earlier, dropped).Labels;
        if (redone.Except(left).FirstOrDefault() is { } unknown)
        {
            throw dropped.Contains(unknown)
                ? new InputException($"{InputException.Quote(unknown)} is both redone and dropped", "choose one")
                : new InputException(
                    $"the profile has no motion {InputException.Quote(unknown)} to redo",
                    Spelling.Remedy(unknown, left)
                );
        }

        return options with
        {
            Redone = redone,
            Dropped = dropped,
            TrainsNothing = options.Batches is null,
        };
    }
}
